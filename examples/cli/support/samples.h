/* Arrays of numbers of any scalar type, in the machine's byte order. */
#ifndef SAMPLES_H
#define SAMPLES_H

#include "text.h"

typedef enum sample_type {
    TYPE_UINT8,
    TYPE_INT8,
    TYPE_UINT16,
    TYPE_INT16,
    TYPE_UINT32,
    TYPE_INT32,
    TYPE_UINT64,
    TYPE_INT64,
    TYPE_FLOAT,
    TYPE_DOUBLE,
    TYPE_COUNT
} sample_type;

static inline size_t sample_size(sample_type type) {
    return type == TYPE_FLOAT ? 4 : type == TYPE_DOUBLE ? 8 : (size_t)1 << type / 2;
}

/* Of an integer type. */
static inline bool is_signed(sample_type type) {
    return type % 2 == 1;
}

static inline double sample_at(const void *samples, sample_type type, size_t i) {
    switch (type) {
    case TYPE_UINT8:
        return ((const uint8_t *)samples)[i];
    case TYPE_INT8:
        return ((const int8_t *)samples)[i];
    case TYPE_UINT16:
        return ((const uint16_t *)samples)[i];
    case TYPE_INT16:
        return ((const int16_t *)samples)[i];
    case TYPE_UINT32:
        return ((const uint32_t *)samples)[i];
    case TYPE_INT32:
        return ((const int32_t *)samples)[i];
    case TYPE_UINT64:
        return (double)((const uint64_t *)samples)[i];
    case TYPE_INT64:
        return (double)((const int64_t *)samples)[i];
    case TYPE_FLOAT:
        return ((const float *)samples)[i];
    default:
        return ((const double *)samples)[i];
    }
}

/* Not for integers of 64 bits. */
void set_sample(void *samples, sample_type type, size_t i, double value);
size_t count_nonzero(const void *samples, sample_type type, size_t count);
/* The first item after `first`, up to `end`, whose bytes differ from those before it. */
size_t end_of_equals(const void *items, size_t size, size_t first, size_t end);

bool machine_is_big_endian(void);
/* Converts between the machine's byte order and a file's, either way. */
void reorder_bytes(void *samples, sample_type type, size_t count, bool big_endian);

/* An unsigned integer of `size` bytes, at most 4; 0 if it lies beyond the end of the file. */
uint32_t integer_at(text file, size_t offset, size_t size, bool big_endian);

/* Fails unless `rest` has that many bytes. Readers call it before they allocate what a header
   claims, so that memory follows the size of the file. */
void require_bytes(text rest, double size);

void parse_sample(text word, void *samples, sample_type type, size_t i);
void *take_binary_samples(text *rest, sample_type type, size_t count, bool big_endian);
void *take_text_samples(text *rest, sample_type type, size_t count);

void write_text_sample(FILE *file, const void *samples, sample_type type, size_t i);
void write_binary_sample(FILE *file, const void *sample, sample_type type, bool big_endian);

#endif
