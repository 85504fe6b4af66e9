#!/bin/sh
# Installs the Arduino library from its archive, builds its sketch for an Uno with Debian's
# arduino-builder, runs that under simavr, and judges what it prints.
#
#   check_arduino.sh ARCHIVE FOLDER VERSION      it works in FOLDER, which is an absolute path

archive=$1 work=$2 version=$3
library=$work/libraries/thin
failed=0

holds_the_library_and_no_more() {
    [ "$(cd "$work/libraries" && find . -type f | LC_ALL=C sort | xargs)" = "./thin/LICENSE \
./thin/examples/Lines/Lines.ino ./thin/library.properties ./thin/src/thin.h \
./thin/src/thin_tables_2d.h ./thin/src/thin_tables_3d.h" ] &&
        cmp thin.h "$library/src/thin.h" && grep -qx "version=$version" "$library/library.properties"
}

# PlatformIO would take the folder of such a file for the root of the package.
no_file_is_named_library_json() {
    [ -z "$(find .ci .packaging examples tests "$library" -name library.json)" ] && [ ! -e library.json ]
}

# Debian's core needs DECIMAL_DIG, which Debian's avr-gcc defines only for C.
builds_without_a_warning() {
    if arduino-builder -hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder \
        -tools /usr/bin -libraries "$work/libraries" -fqbn arduino:avr:uno -warnings all \
        -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ \
        -build-path "$work/build" "$library/examples/Lines/Lines.ino" >"$work/log" 2>&1 &&
        ! grep -q 'libraries/thin.*warning\|WARNING' "$work/log"; then
        grep 'bytes' "$work/log"
    else
        cat "$work/log"
        return 1
    fi
}

# A sketch never ends, so the simulator is stopped after its last word. It shows the serial port in
# colour, with a dot for each control character.
runs_to_its_end() {
    : >"$work/serial"
    timeout 60 simavr -m atmega328p -f 16000000 "$work/build/Lines.ino.elf" >/dev/null 2>"$work/serial" &
    simulator=$!
    while kill -0 "$simulator" 2>/dev/null && ! grep -q 'done' "$work/serial"; do
        sleep 0.2
    done
    kill "$simulator" 2>/dev/null
    sed -e 's/\x1b\[[0-9]*m//g' -e 's/\.*$//' "$work/serial" >"$work/output"
    grep -qx 'done' "$work/output"
}

# The pieces, Euler number and cells of the picture.
picture() {
    head -n 32 "$work/output" | awk -v cells="$1" -v tiling=plane -f tests/examples/topology.awk
}

thins_a_cross_and_a_ring() {
    ink=$(picture '#-') skeleton=$(picture '#')
    [ "${ink% *}" = "2 1" ] && [ "${skeleton% *}" = "2 1" ] &&
        [ $((4 * ${skeleton##* })) -lt "${ink##* }" ]
}

# Each point is on the skeleton. Four straight lines meet in the cross, and one goes round the ring.
lists_their_lines() {
    awk 'NR <= 32 { row[NR - 1] = $0 }
        $1 == "move" || $1 == "draw" {
            off += substr(row[$3], $2 + 1, 1) != "#"
            if ($2 < 32) { cross++; middle += $2 == 15 && $3 == 15 }
            else if ($1 == "move") { rings++; first = $2 " " $3 }
            else { chords++; last = $2 " " $3 } }
        END { exit !(!off && cross == 8 && middle == 4 && rings == 1 && chords > 5 && first == last) }' \
        "$work/output"
}

rm -rf "$work" && mkdir -p "$work/build" && unzip -q "$archive" -d "$work/libraries" || exit 2
for check in holds_the_library_and_no_more no_file_is_named_library_json builds_without_a_warning \
    runs_to_its_end thins_a_cross_and_a_ring lists_their_lines; do
    if "$check"; then
        echo "ok Arduino: $check"
    else
        echo "FAIL Arduino: $check"
        failed=1
    fi
done
[ "$failed" = 0 ]
