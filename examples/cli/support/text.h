/* Lines, words and numbers. The tool never sets a locale, so a decimal point is always '.'. */
#ifndef TEXT_H
#define TEXT_H

#include "base.h"

#include <stdio.h>

/* The part of a file from `at` to `end`. Taking something from it moves `at`. */
typedef struct text {
    const char *at, *end;
    const char *file; /* where the file begins, for line numbers; NULL if there is no file */
} text;

static inline size_t length_of(text part) {
    return (size_t)(part.end - part.at);
}

static inline bool is_empty(text part) {
    return part.at == part.end;
}

static inline bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

text text_of(const char *string);
text trimmed(text part);
/* At most that many. */
text first_bytes(text part, size_t count);
/* From where a string first stands in it, in that very letter case; empty if it stands nowhere. */
text text_from(text part, const char *string);

/* Whether these bytes stand at that offset: has_magic(file, MAGIC(8, "WEBP")). */
#define MAGIC(offset, string) offset, sizeof(string) - 1, string
bool has_magic(text file, size_t offset, size_t size, const char *magic);

/* Without its end, which is LF, CRLF or CR. */
text take_line(text *rest);
/* Skips white space and comments, which run from '#' to the end of the line. */
void skip_blanks(text *rest);
/* The next line that holds anything but a comment, without its comment. Fails if there is none. */
text take_record(text *rest);
/* The next run of other characters; empty at the end. Inside a word, only a '#' after a digit
   begins a comment, so "part#2" and "1.#INF" stay whole. */
text take_word(text *rest);
/* The same for a name, in which a '#' is a letter like any other. */
text take_name(text *rest);
/* Everything before the separator, or all that is left. Skips the separator. */
text take_until(text *rest, char separator);

/* These three ignore letter case. `choices` are separated by '|'. */
bool starts_with(text part, const char *prefix);
bool is_word(text word, const char *choices);
bool is_name(text word, const char *choices); /* ignores spaces too */

bool parse_number(text word, double *number);
double to_number(text word);
size_t to_count(text word, const char *what);

/* The start of a word as a string for a message, valid until the next call. */
const char *quote(text word);
ENDS PRINTS(2) void fail_at(text place, const char *format, ...);

/* What a float was most likely made from, such as 0.3 for 0.300000012. */
double shortest_decimal(double number);
/* With at most that many significant digits. */
void write_number(FILE *file, double number, int digits);
/* With as few digits as read back to the same float or double. */
void write_exactly(FILE *file, double number, bool as_float);

#endif
