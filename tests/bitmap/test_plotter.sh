#!/bin/sh
# The host build of the plotter example: its G-code draws the skeleton, and it refuses bad files.

plotter=$BUILD/firmware/plotter
sample=$BUILD/firmware/drawing.pbm
file=$BUILD/firmware/other.pbm

# is_drawn DRAWING [SED]: by the plotter's G-code, after that script has changed it
is_drawn() {
    "$plotter" <"$1" >"$file.gcode" && sed "${2:-}" "$file.gcode" | "$BUILD/bitmap/judge_gcode" "$1"
}

the_sample_is_drawn_in_few_moves() {
    is_drawn "$sample" && [ "$(grep -c '^G1 X' "$file.gcode")" -lt 120 ]
}

a_small_drawing_is_drawn() {
    printf 'P4 13 4\n\377\370\002\010\002\010\202\370' >"$file" && is_drawn "$file"
}

a_blank_sheet_gets_no_ink() {
    printf 'P4 8 1\n\000' >"$file" && is_drawn "$file"
}

# Without the ends of lines, without lifting the pen, and with a move that is off.
spoilt_gcode_is_noticed() {
    ! is_drawn "$sample" '/^G1 X1/d' && ! is_drawn "$sample" '10,/Z2/{/Z2/d;}' &&
        ! is_drawn "$sample" 's/^G1 X2/G1 X3/'
} >/dev/null

is_refused() {
    ! "$plotter" >"$file.gcode" && grep -q '^; not a whole' "$file.gcode" && ! grep -q '^G' "$file.gcode"
}

bad_files_are_refused() {
    is_refused </dev/null && echo 'P1 1 1 1' | is_refused && echo 'P4 16 9 ab' | is_refused &&
        { echo 'P4 321 1' && cat "$sample"; } | is_refused &&
        { echo 'P4 8 241' && cat "$sample"; } | is_refused && echo 'P4 0 1 a' | is_refused
}

for test in the_sample_is_drawn_in_few_moves a_small_drawing_is_drawn a_blank_sheet_gets_no_ink \
    spoilt_gcode_is_noticed bad_files_are_refused; do
    if "$test"; then echo "ok $test"; else echo "FAIL $test"; fi
done
