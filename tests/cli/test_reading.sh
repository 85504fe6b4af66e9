#!/bin/sh
# Every way to store a shape gives the same object. A file that is its own anchors is not thinned,
# so the output shows what was read.
. tests/cli/common.sh

printf 'P4\n12 9\n\0\0\177\0\177\0\167\0\177\340\177\340\177\0\177\0\0\0' >ring.pbm
drawing all.nrrd '5 5 10' 1

holds_the_ring() {
    run "$1" out.pbm --anchors "$1" && cmp out.pbm ring.pbm
}

# The object has 72 cells, and all of them lie on the bar.
holds_the_bar() {
    says '^skeleton: 72 of 72 .* 72 anchored' "$1" --anchors nrrd/bar.raw
}

holds_the_pair() {
    says 'only the 2 solid cells are thinned; 1 face' "$1" out.vtk --anchors "$1" &&
        says '^input: *2 solid cells, 5 points' out.vtk --graph out.obj --anchors out.vtk &&
        grep -q '^v 0.25 0.25 0.25$' out.obj && grep -q '^v 0.5 0.5 0.5$' out.obj
}

holds_the_cube() {
    says '^skeleton: .* of 64 object' "$1" --resolution 4 && grep -q '6 x 6 x 6 voxels of 0.25 ' said
}

# holder_of FILE: the check that suits it.
holder_of() {
    stem=${1##*/}
    echo "holds_the_${stem%%.*}"
}

for sample in */ring.* */bar.* */pair.* */cube.*; do
    case $sample in
    png/*) built_with PNG || continue ;;
    jpeg/*) built_with JPEG || continue ;;
    tiff/*) built_with TIFF || continue ;;
    bmp/*) built_with STB || continue ;;
    nifti/*) built_with NIFTI || continue ;;
    *.gzip) built_with ZLIB || continue ;;
    esac
    expect "reads_$sample" "$(holder_of "$sample")" "$sample"
done

# Ways in which editors and other systems change a text file.
crlf() { awk '{ printf "%s\r\n", $0 }'; }
byte_order_mark() { printf '\357\273\277' && cat; }
tabs() { sed '1!s/ /	 /g'; }
upper_case() { tr '[:lower:]' '[:upper:]'; }
no_final_newline() { printf %s "$(cat)"; }
trailing_spaces() { sed 's/$/  /'; }
comments() { awk '{ print } NR > 2 && NF { print "# a comment, 1 2 3" }'; }
blank_lines() { awk '{ print } NR > 6 { print "" }'; }
utf16() { printf '\377\376' && sed 's/./&@/g' | awk '{ printf "%s\n@", $0 }' | tr @ '\000'; }

texts='netpbm/ring.p1 netpbm/ring.p3 nrrd/bar.double vtk/pair.text obj/cube.seams stl/cube.text
    scene/cube.off'
for sample in $texts; do
    for change in crlf byte_order_mark tabs upper_case no_final_newline trailing_spaces comments \
        blank_lines utf16; do
        "$change" <"$sample" >changed
        expect "reads_${sample}_with_$change" "$(holder_of "$sample")" changed
    done
done

# Which side is object.
drawing steps.nrrd '10 3' 'y == 1 && x > 0 && x < 9 ? (x < 5 ? 90 : 100) : x % 2 * 10'
expect dark_ink says 'object: *dark (--foreground light.* up to 40 (Otsu' netpbm/ring.p2-dark
expect light_mask says 'object: *light (--foreground dark.*--threshold' netpbm/ring.p2-mask
expect otsu_parts_the_two_groups says 'above 10 (Otsu' steps.nrrd
expect threshold_moves_the_split says 'of 4 object' steps.nrrd --threshold 90
expect threshold_of_a_volume says 'of 0 object' nrrd/bar.placed --threshold 7
expect foreground_of_a_grey_image says 'of 54 object' netpbm/ring.p2-dark --foreground light
expect foreground_of_a_pbm says '^object: *white' netpbm/ring.p1 --foreground light
expect foreground_of_a_volume says 'of 178 object' nrrd/bar.raw --foreground dark
printf 'P2 2 2 255 255 255 255 255' >blank.pgm
expect blank_page_is_empty says 'of 0 object' blank.pgm
if built_with PNG; then
    expect opacity_as_ink says 'of 54 object' png/ring.blue --alpha
fi

# Where a volume lies. Its kernel is one cell, so an anchor says which.
drawing one.nrrd '5 5 10' 'x == 1 && y == 2 && z == 3'
lies_at() {
    writes out.json "\"position\": \[$2\]" "$1" --skeleton kernel --anchors one.nrrd --graph out.json
}

keeps_its_place() {
    run "$1" out.nrrd --anchors all.nrrd && lies_at out.nrrd "$2"
}

expect position_is_the_index lies_at nrrd/bar.raw '1, 2, 3'
expect position_by_directions lies_at nrrd/bar.placed '96, 202, -294.25'
expect position_by_axis_ranges lies_at nrrd/bar.ranges '13, 25, 36'
expect directions_are_written_back keeps_its_place nrrd/bar.placed '96, 202, -294.25'
expect axis_ranges_are_written_back keeps_its_place nrrd/bar.ranges '13, 25, 36'
expect space_is_written_back writes out.nrrd '^space: RAS' nrrd/bar.placed out.nrrd
expect pairs_are_written_back writes out.nrrd '^a:note:=kept' nrrd/bar.placed out.nrrd

expect mixed_solid_cells says '^input: *3 solid cells' vtk/mixed.vtk
expect mixed_faces says '^input: *6 faces' obj/floor.obj
expect array_names_stay_whole writes out.vtk '^flow#2 3 ' vtk/mixed.vtk out.vtk

# keeps_array SED_SCRIPT SAMPLE PATTERN: in the output, with its line ends as spaces.
keeps_array() {
    sed "$1" "$2" >edited.vtk && run edited.vtk out.vtk --anchors edited.vtk &&
        tr '\n' ' ' <out.vtk | grep -q "$3"
}

for array in 'm#1' '2#a' '#3'; do
    expect "scalars_named_$array" keeps_array "s/material/$array/" vtk/pair.text "$array 1 2 int 7 9"
    expect "field_named_$array" keeps_array "s/material/$array/" vtk/pair.offsets "$array 1 2 int 7 9"
done
expect text_colours_are_fractions keeps_array '' vtk/mixed.vtk 'tint 1 3 unsigned_char 0 128 255'
expect strings_are_dropped_with_a_note says "string array 'who' is dropped" vtk/pair.offsets
expect bits_are_dropped_with_a_note says "bit array 'flags' is dropped" vtk/pair.offsets

# A header that mixes the two ways to place a grid is written back in one of them.
is_placed_by_directions() {
    sed "$1" nrrd/bar.ranges >mixed.nrrd && keeps_its_place mixed.nrrd '13, 25, 36' &&
        grep -q '^space directions: (2,0,0)' out.nrrd && ! grep -q -e ^spacings -e '^axis m' out.nrrd
}

expect spacings_in_a_space is_placed_by_directions 's/^# a bar/space: LPS/'
expect spacings_beside_no_directions is_placed_by_directions \
    's/^# a bar/space dimension: 3\
space directions: none none none/'

for type in vtk obj; do
    expect "space_of_a_graph_in_$type" writes out.$type 'skeleton SPACE=RAS$' nrrd/bar.placed --graph out.$type
done
expect space_of_a_graph_in_json writes out.json '"graph": {"space": "RAS"}' nrrd/bar.placed --graph out.json
{ echo '# SPACE=LPS' && cat obj/cube.quads; } >lps.obj
expect space_of_a_mesh_is_kept writes out.stl 'SPACE=LPS' lps.obj out.stl --resolution 4
expect space_of_a_mesh_goes_to_its_voxels writes out.nrrd '^space: left-post' lps.obj out.nrrd --resolution 4
