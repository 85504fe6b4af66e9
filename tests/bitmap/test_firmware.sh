#!/bin/sh
# The host build of the firmware example reads a PGM of any size, and refuses what is none.

program=$BUILD/firmware/fingerprint
image=$BUILD/firmware/sample.pgm

# sample WIDTH HEIGHT: level ridges, with one more to the right of (100, 120) than to its left
sample() {
    LC_ALL=C awk -v width="$1" -v height="$2" 'BEGIN {
        printf "P5\n# a comment\n%d %d\n127\n", width, height
        for (y = 0; y < height; y++)
            for (x = 0; x < width; x++)
                printf "%c", int(80 + 40 * cos(0.7 * y + atan2(y - 120, x - 100))) }'
}

# finds_the_spot WIDTH HEIGHT: it points to the right, and the print's edges have no minutia
finds_the_spot() {
    sample "$1" "$2" >"$image" && "$program" "$image" | awk '
        { near += ($2 - 100) ^ 2 + ($3 - 120) ^ 2 < 100 && ($4 < 16 || $4 > 240) }
        END { exit !(NR == 1 && near == 1) }'
}

tiny_prints_have_no_minutia() {
    for size in '1 1' '1 300' '300 1' '9 9'; do
        sample "${size% *}" "${size#* }" >"$image" && listing=$("$program" "$image") &&
            [ -z "$listing" ] || return 1
    done
}

the_written_print_is_the_synthetic_one() {
    "$program" --synthetic >"$image" && [ "$("$program" "$image")" = "$("$program")" ]
}

is_refused() {
    cat >"$image"
    "$program" "$image" 2>&1 | grep -q 'not a whole binary PGM' && ! "$program" "$image" 2>/dev/null
}

bad_files_are_refused() {
    sample 20 20 | sed '$d' | is_refused && is_refused </dev/null &&
        echo 'P2 1 1 255 7' | is_refused && echo 'P5 1 1 65535 ab' | is_refused &&
        echo 'P5 99999999999999999999 1 255 a' | is_refused && echo 'P5 1 1 9 a' | is_refused &&
        ! "$program" "$image.missing" 2>/dev/null
}

check() {
    if "$@"; then echo "ok $*"; else echo "FAIL $*"; fi
}

check finds_the_spot 256 288
check finds_the_spot 301 350
check finds_the_spot 200 220
check finds_the_spot 131 151
check finds_the_spot 900 700
check tiny_prints_have_no_minutia
check the_written_print_is_the_synthetic_one
check bad_files_are_refused
