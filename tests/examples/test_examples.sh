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

# Each radius is the distance to the nearest wall of the printed level. The level has a loop
# and two dead ends, which makes four routes, and the ways into the dead ends are one tile wide.
waypoints() {
    awk 'function gap(a, tile) { return a < tile ? tile - a : a > tile + 1 ? a - tile - 1 : 0 }
        /^#/ { level[rows++] = $0 }
        $1 == "route" { routes++; narrow += $NF == "narrow" && $11 + 0 > 0.4 && $11 + 0 < 0.6 }
        $1 == "waypoint" {
            points++; nearest = 99
            for (y = 0; y < rows; y++)
                for (x = 0; x < length(level[y]); x++) {
                    distance = sqrt(gap($2, x) ^ 2 + gap($3, y) ^ 2)
                    if (substr(level[y], x + 1, 1) == "#" && distance < nearest)
                        nearest = distance
                }
            wrong += (nearest - $5) ^ 2 > 0.01 }
        END { exit !(routes == 4 && narrow == 2 && points >= 12 && points < 40 && !wrong) }' "$out"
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
