#!/bin/sh
# Runs each example and judges what it prints. topology.awk counts pieces and holes by itself.

out=$BUILD/examples/output

# picture CELLS TILING: the pieces, Euler number and cells of the picture on standard input
picture() {
    awk -v cells="$1" -v tiling="$2" -f tests/examples/topology.awk
}

# thinned BEFORE AFTER PIECES EULER: both have this topology, and AFTER under half the cells
thinned() {
    [ "${1% *}" = "$3 $4" ] && [ "${2% *}" = "$3 $4" ] && [ $((2 * ${2##* })) -lt "${1##* }" ]
}

# Turns each line of half blocks into two lines of pixels.
pixels() {
    sed -e h -e 's/█/#/g; s/▀/#/g; s/▄/ /g; p' -e g -e 's/█/#/g; s/▄/#/g; s/▀/ /g'
}

one_call() {
    [ "$(tr '\n' ' ' <"$out")" = "......... .#######. ......... " ]
}

# The word "thin" is four letters and a dot.
demo() {
    thinned "$(sed -n 2,15p "$out" | pixels | picture '#' plane)" \
        "$(sed -n '17,$p' "$out" | pixels | picture '#' plane)" 5 5
}

frames() {
    [ "$(sed -n 's/^took \(.*\) frames$/\1/p' "$out")" -gt 1 ] &&
        thinned "$(picture '#.' plane <"$out")" "$(picture '#' plane <"$out")" 1 0
}

# The floor runs round two pillars.
hex_map() {
    [ "$(tr -cd G <"$out")" = GGG ] &&
        thinned "$(picture '#.G' hex <"$out")" "$(picture '#G' hex <"$out")" 1 -1
}

# The sea goes round the world both ways. Without the wrapping its lanes have no loop.
wrapping_map() {
    thinned "$(picture '#.' torus <"$out")" "$(picture '#' torus <"$out")" 1 -1 &&
        picture '#' plane <"$out" | awk '{ exit $1 != $2 }'
}

# One mark lies at each spot where the print gains a ridge, and points to the side that has it.
fingerprint() {
    awk 'BEGIN { split("50 148 60 140", x); split("52 56 137 150", y); split("-1 1 1 -1", right) }
        { kinds[$1]++
          for (i = 1; i <= 4; i++)
              if (($2 - x[i]) ^ 2 + ($3 - y[i]) ^ 2 < 50 && cos($4 / 57.3) * right[i] > 0.8)
                  found[i] = 1 }
        END { exit !(NR == 4 && kinds["fork"] && kinds["ending"] &&
                     found[1] && found[2] && found[3] && found[4]) }' "$out" &&
        ! "$BUILD/examples/fingerprint" Makefile 2>/dev/null
}

# The README's recipe, the one block of C that includes router.h, stands in the example word for word.
holds_the_recipe() {
    awk 'FNR == NR { if (/^```/) inside = 0
                     if (/^#include "router.h"/) inside = 1
                     if (inside) recipe = recipe $0 "\n"
                     next }
         { example = example $0 "\n" }
         END { exit !(recipe ~ /router_find/ && index(example, recipe)) }' README.md examples/waypoints.c
}

# Each node's radius is the distance to the nearest wall of the printed level, and each of the four
# doors has a node. The smallest agent takes the door that is one tile wide, the next goes round
# through the lower room, and both fit all along their way.
waypoints() {
    holds_the_recipe && grep -q '^radius 2: no way is wide' "$out" &&
        grep -q '^radius 3: the start is too near' "$out" &&
        awk 'function gap(a, tile) { a = a < tile ? tile - a : a - tile; return a > 0.5 ? a - 0.5 : 0 }
        function room(px, py,    x, y, distance, nearest) {
            nearest = 99
            for (y = 0; y < rows; y++)
                for (x = 0; x < length(level[y]); x++) {
                    distance = sqrt(gap(px, x) ^ 2 + gap(py, y) ^ 2)
                    if (substr(level[y], x + 1, 1) == "#" && distance < nearest)
                        nearest = distance
                }
            return nearest }
        /^#/ { level[rows++] = $0 }
        $1 == "node" { wrong += (room($3, $4) - $6) ^ 2 > 0.1; doors += $6 < 2 }
        $1 == "radius" { radius = $2 + 0; agent++; points = 0 }
        $1 == "go" {
            for (t = 0; points && t <= 20; t++)
                wrong += room(x + t * ($3 - x) / 20, y + t * ($4 - y) / 20) < radius - 0.01
            wrong += !points++ && ($3 != 3 || $4 != 3)
            x = $3; y = $4; arrived[agent] = x == 37 && y == 3; went_round[agent] += y > 12 }
        END { exit !(doors == 4 && arrived[1] && arrived[2] && !went_round[1] && went_round[2] &&
                     !wrong) }' "$out"
}

# The scaffold has 3 times 64 bars, each nearly 128 voxels long.
workers() {
    awk '{ exit !($1 > 8 && $4 > 192 * 110 && $4 < 192 * 128) }' "$out"
}

# A PBM of 384 by 2000 pixels. tests/bitmap/test_strips.c judges them.
strips() {
    [ "$(head -n 1 "$out")" = "P4 384 2000" ] && [ "$(wc -c <"$out")" -eq $((12 + 48 * 2000)) ]
}

check() {
    if "$BUILD/examples/$1" >"$out" && "$1"; then
        echo "ok $1"
    else
        cat "$out"
        echo "FAIL $1"
    fi
}

for source in examples/*.c; do
    check "$(basename "$source" .c)"
done
