#!/bin/sh
# Compiles every C snippet of the documents, with warnings as errors, and runs those with a main.
# A snippet is a whole file, but it may leave out thin.h.

scratch=$BUILD/snippets
rm -rf "$scratch"
mkdir -p "$scratch" || exit 2

compile() {
    # shellcheck disable=SC2086  # CC may hold flags
    $CC -std=c99 -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wundef -Werror \
        -Wno-unused-function -I. -Iexamples -I"$BUILD" "$@"
}

try_snippet() {
    header=
    library=
    grep -q 'include.*thin\.h' "$1" || header=thin.h
    grep -q 'define THIN_IMPLEMENTATION' "$1" || library=$BUILD/thin.o
    if grep -q 'int main *(' "$1"; then
        # shellcheck disable=SC2086  # these hold several flags
        compile $CFLAGS -O0 ${header:+-include $header} "$1" $library $LDFLAGS -lm -o "$1.out" &&
            "$1.out" >/dev/null
    else
        compile ${header:+-include $header} -c "$1" -o "$1.o"
    fi
}

for document in README.md examples/README.md thin.h; do
    prefix=$scratch/$(echo "$document" | tr / -)
    if ! awk -v prefix="$prefix" -f tests/examples/snippets.awk "$document" >"$prefix.list" ||
        [ ! -s "$prefix.list" ]; then
        echo "FAIL $document has snippets, each with its closing fence"
    fi
    while read -r snippet; do
        if try_snippet "$snippet" </dev/null; then
            echo "ok ${snippet##*/}"
        else
            echo "FAIL ${snippet##*/}"
        fi
    done <"$prefix.list"
done
