#include "text.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

text text_of(const char *string) {
    return (text){string, string + strlen(string), NULL};
}

text trimmed(text part) {
    while (!is_empty(part) && is_space(*part.at))
        part.at++;
    while (!is_empty(part) && is_space(part.end[-1]))
        part.end--;
    return part;
}

text first_bytes(text part, size_t count) {
    return (text){part.at, count < length_of(part) ? part.at + count : part.end, part.file};
}

bool has_magic(text file, size_t offset, size_t size, const char *magic) {
    return length_of(file) >= offset + size && memcmp(file.at + offset, magic, size) == 0;
}

text text_from(text part, const char *string) {
    const size_t size = strlen(string);
    while (!is_empty(part) && !has_magic(part, 0, size, string))
        part.at++;
    return part;
}

text take_line(text *rest) {
    text line = *rest;
    while (!is_empty(*rest) && *rest->at != '\n' && *rest->at != '\r')
        rest->at++;
    line.end = rest->at;
    if (!is_empty(*rest))
        rest->at += starts_with(*rest, "\r\n") ? 2 : 1;
    return line;
}

void skip_blanks(text *rest) {
    while (!is_empty(*rest) && (is_space(*rest->at) || *rest->at == '#')) {
        if (*rest->at == '#')
            take_line(rest);
        else
            rest->at++;
    }
}

text take_record(text *rest) {
    skip_blanks(rest);
    if (is_empty(*rest))
        fail("the file is cut short, or its header counts more than it holds");
    text line = take_line(rest);
    return trimmed(take_until(&line, '#'));
}

text take_word(text *rest) {
    skip_blanks(rest);
    const char *const start = rest->at, *stop = start;
    while (stop != rest->end && !is_space(*stop) && !(*stop == '#' && is_digit(stop[-1])))
        stop++;
    rest->at = stop;
    return (text){start, stop, rest->file};
}

text take_name(text *rest) {
    while (!is_empty(*rest) && is_space(*rest->at))
        rest->at++;
    const char *const start = rest->at;
    while (!is_empty(*rest) && !is_space(*rest->at))
        rest->at++;
    return (text){start, rest->at, rest->file};
}

text take_until(text *rest, char separator) {
    const char *const found = memchr(rest->at, separator, length_of(*rest));
    const text part = {rest->at, found ? found : rest->end, rest->file};
    rest->at = found ? found + 1 : rest->end;
    return part;
}

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool starts_with(text part, const char *prefix) {
    for (; *prefix; prefix++, part.at++)
        if (is_empty(part) || lower(*part.at) != lower(*prefix))
            return false;
    return true;
}

static bool is_same(text a, text b, bool ignore_spaces) {
    for (;; a.at++, b.at++) {
        if (ignore_spaces) {
            a = trimmed(a);
            b = trimmed(b);
        }
        if (is_empty(a) || is_empty(b))
            return is_empty(a) && is_empty(b);
        if (lower(*a.at) != lower(*b.at))
            return false;
    }
}

static bool is_among(text word, text choices, bool ignore_spaces) {
    while (!is_empty(choices))
        if (is_same(word, take_until(&choices, '|'), ignore_spaces))
            return true;
    return false;
}

bool is_word(text word, const char *choices) {
    return is_among(word, text_of(choices), false);
}

bool is_name(text word, const char *choices) {
    return is_among(word, text_of(choices), true);
}

/* Most words in most files are a few digits, which need no strtod. */
static bool parse_digits(text word, double *number) {
    uint64_t value = 0;
    if (is_empty(word) || length_of(word) > 15)
        return false;
    for (; !is_empty(word); word.at++) {
        if (!is_digit(*word.at))
            return false;
        value = value * 10 + (uint64_t)(*word.at - '0');
    }
    *number = (double)value;
    return true;
}

bool parse_number(text word, double *number) {
    char copy[400], *stop;
    if (parse_digits(word, number))
        return true;
    if (is_empty(word) || length_of(word) >= sizeof copy)
        return false;
    memcpy(copy, word.at, length_of(word));
    copy[length_of(word)] = '\0';
    *number = strtod(copy, &stop);
    if (*stop == '#') { /* as Microsoft's printf once wrote them */
        *number *= starts_with(text_of(stop), "#INF") ? INFINITY : NAN;
        return starts_with(text_of(stop), "#INF") || starts_with(text_of(stop), "#IND") ||
               starts_with(text_of(stop), "#QNAN");
    }
    return stop == copy + length_of(word);
}

double to_number(text word) {
    double number;
    if (is_empty(word))
        fail_at(word, "a number is missing; is the file cut short?");
    if (!parse_number(word, &number))
        fail_at(word, "'%s' is not a number%s", quote(word),
                memchr(word.at, ',', length_of(word)) ? "; write decimals with a point" : "");
    return number;
}

size_t to_count(text word, const char *what) {
    double number;
    if (is_empty(word))
        fail_at(word, "%s is missing; is the file cut short?", what);
    if (!parse_number(word, &number) || !(number >= 0) || number != floor(number))
        fail_at(word, "%s must be a whole number, 0 or more, not '%s'", what, quote(word));
    if (number > 1e15 || number >= (double)SIZE_MAX)
        fail_at(word, "%s is too large: %s", what, quote(word));
    return (size_t)number;
}

const char *quote(text word) {
    static char copy[48];
    size_t length = 0;
    for (; length < sizeof copy - 1 && !is_empty(word); word.at++)
        copy[length++] = (char)(*word.at >= ' ' && *word.at <= '~' ? *word.at : '?');
    copy[length] = '\0';
    return copy;
}

void fail_at(text place, const char *format, ...) {
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!place.file)
        fail("%s", message);
    size_t line = 1;
    for (text before = {place.file, place.at, NULL}; !is_empty(before);)
        line += take_line(&before).end != place.at;
    fail("line %zu: %s", line, message);
}

double shortest_decimal(double number) {
    char figures[32];
    snprintf(figures, sizeof figures, "%.*g", FLT_DIG, number);
    const double shorter = strtod(figures, NULL);
    return fabs(shorter - number) <= FLT_EPSILON * fabs(number) ? shorter : number;
}

void write_number(FILE *file, double number, int digits) {
    if (!(number >= 0 && number < 1e9 && number == floor(number))) {
        fprintf(file, "%.*g", digits, number);
        return;
    }
    char figures[10] = "", *first = figures + 9;
    uint32_t whole = (uint32_t)number;
    do {
        *--first = (char)('0' + whole % 10);
        whole /= 10;
    } while (whole);
    fputs(first, file);
}

void write_exactly(FILE *file, double number, bool as_float) {
    char figures[32];
    for (int digits = as_float ? FLT_DIG : DBL_DIG; digits <= 17; digits++) {
        snprintf(figures, sizeof figures, "%.*g", digits, number);
        if (as_float ? strtof(figures, NULL) == (float)number : strtod(figures, NULL) == number)
            break;
    }
    fputs(figures, file);
}
