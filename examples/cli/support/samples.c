#include "samples.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

void set_sample(void *samples, sample_type type, size_t i, double value) {
    if (type == TYPE_DOUBLE)
        ((double *)samples)[i] = value;
    else if (type == TYPE_FLOAT)
        ((float *)samples)[i] = (float)(fabs(value) > FLT_MAX ? value * INFINITY : value);
    else if (sample_size(type) == 1)
        ((uint8_t *)samples)[i] = (uint8_t)(int64_t)value;
    else if (sample_size(type) == 2)
        ((uint16_t *)samples)[i] = (uint16_t)(int64_t)value;
    else
        ((uint32_t *)samples)[i] = (uint32_t)(int64_t)value;
}

size_t count_nonzero(const void *samples, sample_type type, size_t count) {
    size_t nonzero = 0, i = 0;
    for (; type == TYPE_UINT8 && count - i >= 64; i += 64) { /* compilers vectorize this */
        unsigned char some = 0;
        for (size_t k = 0; k < 64; k++)
            some = (unsigned char)(some + (((const uint8_t *)samples)[i + k] != 0));
        nonzero += some;
    }
    for (; i < count; i++)
        nonzero += sample_at(samples, type, i) != 0;
    return nonzero;
}

/* Items are equal as long as each byte equals the one an item before it, which is compared many
   at a time whatever their size. */
size_t end_of_equals(const void *items, size_t size, size_t first, size_t end) {
    const char *const base = items,
                      *at = base + (first + 1) * size, *const stop = base + end * size;
    while (stop - at >= 32 && memcmp(at, at - size, 32) == 0)
        at += 32;
    while (stop - at >= 8 && memcmp(at, at - size, 8) == 0)
        at += 8;
    while (at < stop && *at == *(at - size))
        at++;
    return size == 1 ? (size_t)(at - base) : (size_t)(at - base) / size;
}

bool machine_is_big_endian(void) {
    const uint16_t one = 1;
    return *(const unsigned char *)&one == 0;
}

void reorder_bytes(void *samples, sample_type type, size_t count, bool big_endian) {
    const size_t size = sample_size(type);
    if (size == 1 || big_endian == machine_is_big_endian())
        return;
    for (unsigned char *sample = samples; count--; sample += size)
        for (size_t i = 0; i < size / 2; i++) {
            const unsigned char byte = sample[i];
            sample[i] = sample[size - 1 - i];
            sample[size - 1 - i] = byte;
        }
}

uint32_t integer_at(text file, size_t offset, size_t size, bool big_endian) {
    uint32_t value = 0;
    if (offset > length_of(file) || size > length_of(file) - offset)
        return 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | (unsigned char)file.at[offset + (big_endian ? i : size - 1 - i)];
    return value;
}

void require_bytes(text rest, double size) {
    if (size > (double)length_of(rest))
        fail("the file is cut short or its header is wrong: the data needs at least %.0f bytes, "
             "and %zu are left",
             size, length_of(rest));
}

/* Digit by digit where that is possible, because a double cannot hold every 64-bit integer. */
static bool parse_magnitude(text word, uint64_t *magnitude) {
    text digits = word;
    digits.at += !is_empty(word) && (*word.at == '-' || *word.at == '+');
    const char *const first = digits.at;
    for (*magnitude = 0; !is_empty(digits) && is_digit(*digits.at); digits.at++) {
        const uint64_t digit = (uint64_t)(*digits.at - '0');
        if (*magnitude > (UINT64_MAX - digit) / 10)
            return false;
        *magnitude = *magnitude * 10 + digit;
    }
    if (is_empty(digits) && digits.at != first)
        return true;
    const double number = fabs(to_number(word));
    if (!(number < 1e15) || number != floor(number))
        return false;
    *magnitude = (uint64_t)number;
    return true;
}

/* In two's complement. */
static uint64_t to_integer(text word, sample_type type) {
    const bool negative = !is_empty(word) && *word.at == '-';
    const uint64_t highest = UINT64_MAX >> (64 - 8 * sample_size(type) + is_signed(type));
    const uint64_t limit = !negative ? highest : is_signed(type) ? highest + 1 : 0;
    uint64_t magnitude;
    if (!parse_magnitude(word, &magnitude) || magnitude > limit)
        fail_at(word, "'%s' does not fit the data's type, %s %zu-bit integers", quote(word),
                is_signed(type) ? "signed" : "unsigned", 8 * sample_size(type));
    return negative ? 0 - magnitude : magnitude;
}

void parse_sample(text word, void *samples, sample_type type, size_t i) {
    const size_t size = sample_size(type);
    if (type >= TYPE_FLOAT) {
        set_sample(samples, type, i, to_number(word));
    } else {
        const uint64_t value = to_integer(word, type);
        const char *const low = (const char *)&value + (machine_is_big_endian() ? 8 - size : 0);
        memcpy((char *)samples + i * size, low, size);
    }
}

void *take_binary_samples(text *rest, sample_type type, size_t count, bool big_endian) {
    require_bytes(*rest, (double)count * (double)sample_size(type));
    void *const samples = resize(NULL, count, sample_size(type));
    memcpy(samples, rest->at, count * sample_size(type));
    rest->at += count * sample_size(type);
    reorder_bytes(samples, type, count, big_endian);
    return samples;
}

void *take_text_samples(text *rest, sample_type type, size_t count) {
    require_bytes(*rest, 2 * (double)count - 1);
    void *const samples = allocate(count, sample_size(type));
    for (size_t i = 0; i < count; i++)
        parse_sample(take_word(rest), samples, type, i);
    return samples;
}

void write_text_sample(FILE *file, const void *samples, sample_type type, size_t i) {
    if (type == TYPE_UINT64)
        fprintf(file, "%" PRIu64, ((const uint64_t *)samples)[i]);
    else if (type == TYPE_INT64)
        fprintf(file, "%" PRId64, ((const int64_t *)samples)[i]);
    else if (type >= TYPE_FLOAT)
        write_exactly(file, sample_at(samples, type, i), type == TYPE_FLOAT);
    else
        write_number(file, sample_at(samples, type, i), 10);
}

void write_binary_sample(FILE *file, const void *sample, sample_type type, bool big_endian) {
    unsigned char copy[8];
    memcpy(copy, sample, sample_size(type));
    reorder_bytes(copy, type, 1, big_endian);
    fwrite(copy, sample_size(type), 1, file);
}
