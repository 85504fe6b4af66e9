#!/bin/sh
# Which cells are object: grey volumes, flat levels, frames, cleaning, and the inside of a tube.
. tests/cli/common.sh

# picture FILE 'WIDTH HEIGHT' EXPRESSION: as `drawing`, but a PGM.
picture() {
    drawing picture.nrrd "$2" "int($3)" && { echo "P2 $2 255" && sed 1,6d picture.nrrd; } >"$1"
}

# has CELLS ARGUMENT...: that many object cells.
has() {
    cells=$1
    shift
    says "^skeleton: .* of $cells object" "$@"
}

is_silent_on() {
    pattern=$1
    shift
    run "$@" && ! grep -q -e "$pattern" said
}

# A rod of 4 x 4 x 16 = 256 cells, and a T of 4 x 40 + 4 x 26 = 264.
rod='(x > 7 && x < 12 && y > 7 && y < 12 && z > 1 && z < 18)'
tee='(y > 9 && y < 14 && x > 9 && x < 50 || x > 27 && x < 32 && y > 9 && y < 40)'
noise='int(rand() * 11 + rand() * 11)'

drawing scan.nrrd '20 20 20' "$rod * 300 - 40 + $noise"
drawing dark.nrrd '20 20 20' "900 - $rod * 300 + $noise"
drawing clipped.nrrd '20 20 20' "$rod ? 300 + $noise : (rand() < 0.5) * $noise"
drawing ones-and-twos.nrrd '20 20 20' "$rod + 1"
drawing many-labels.nrrd '20 20 20' "$rod * (z * 100 + y)"
drawing speck.nrrd '40 40 40' "(x < 3 && y < 3 && z < 3) * 60 + $noise"
drawing noise.nrrd '20 20 20' "100 + $noise"
drawing slice.nrrd '60 50 1' "$tee ? 30 : 235"
drawing hollow.nrrd '20 20 20' "!$rod"

drawing padded.nrrd '20 20 20' "x < 3 ? -2048 : $rod * 300 + $noise"

for name in scan dark padded clipped ones-and-twos many-labels; do
    expect "finds_the_rod_in_$name" has 256 $name.nrrd
done
expect threshold_is_in_the_summary says 'light .* above -[12][0-9] (Otsu' scan.nrrd
expect labels_stay_a_mask says 'values other than 0' many-labels.nrrd
expect small_object_in_noise has 27 speck.nrrd
expect noise_is_no_object says 'it is blank' noise.nrrd
drawing pages.nrrd '60 50 3' "!$tee"
expect stack_of_pages_is_pointed_out says 'covers .* --foreground dark' pages.nrrd
expect full_border_is_pointed_out says 'covers .* --foreground dark' hollow.nrrd

slice_is_a_picture() {
    picture tee.pgm '60 50' "$tee ? 30 : 235" && run tee.pgm --prune && grep '^[sg]' said >expected &&
        run slice.nrrd --prune && grep '^[sg]' said | cmp - expected
}
expect slice_is_a_picture slice_is_a_picture

# A skeleton keeps its cells' values, and is no grey volume for that.
drawing grey-line.nrrd '50 5 5' '(y == 2 && z == 2) * (x * 7 + 1)'
expect skeleton_of_many_values has 50 grey-line.nrrd

# What the tool wrote opens whole, even where labels have kept a block of many values.
drawing masked.nrrd '20 20 20' "$rod * (1 + x * 7 + y * 50 + z * z)"
run masked.nrrd labelled.nrrd --labels
expect written_volume_opens_whole has 256 labelled.nrrd
expect written_volume_is_pointed_out says 'taken for a skeleton.*--threshold' labelled.nrrd
expect its_twin_from_elsewhere_is_grey says "Otsu" masked.nrrd

# Pictures. A frame of one pixel has 216 cells, and edges of 4 on three sides have 608.
picture framed.pgm '60 50' "x % 59 && y % 49 && !$tee ? 235 : 30"
picture edges.pgm '60 50' "(x < 4 || x > 55 || y < 4 ? 5 : $tee ? 30 : 225) + $noise"
picture plate.pgm '60 50' 'x % 59 && y % 49 && (x - 30) ^ 2 + (y - 25) ^ 2 > 60 ? 255 : 0'
picture shaded.pgm '60 50' "(240 - 2.5 * x) * ($tee ? 0.5 : 1) + rand() * 4"
picture blank.pgm '60 50' "225 + $noise"
picture shaded-blank.pgm '60 50' '240 - 2 * y + rand() * 6'
picture pens.pgm '60 50' "$tee ? (x < 20 ? 210 : 0) : 255"
picture map.pgm '60 50' "$tee ? 254 : y == 9 ? 0 : 205"
picture both-sides.pgm '60 50' "$tee ? (x < 20 ? 250 : 0) : 128"
picture labels.pgm '60 50' "$tee ? (x < 20 ? 1 : 200) : 0"

picture pencil.pgm '60 50' "(x % 59 && y % 49 ? ($tee ? 160 : 225) : 5) + $noise / 3"
picture pale.pgm '60 50' "($tee ? (x < 25 ? 190 : 0) : 245) + $noise / 3"
picture shadow.pgm '60 50' "(x < 24 ? 100 : 240) * ($tee ? 0.3 : 1) + $noise / 3"

expect pencil_in_a_black_frame has 480 pencil.pgm
expect pale_ink_beside_black has 264 pale.pgm
expect sharp_shadow has 264 shadow.pgm
expect plate_is_pointed_out says 'dark frame.*--foreground light' plate.pgm
expect that_advice_gives_the_plate has 2599 plate.pgm --foreground light
picture blot.pgm '60 50' 'x % 59 && y % 49 ? (x > 19 && x < 40 && y > 9 && y < 40 ? 30 : 235) : 0'
expect blot_in_a_frame_is_pointed_out says 'dark frame.*--foreground light' blot.pgm
expect blot_in_a_frame has 816 blot.pgm
expect frame_does_not_invert has 480 framed.pgm
expect frame_is_pointed_out says 'dark frame.*--foreground light' framed.pgm
expect scanner_edge_does_not_invert has 872 edges.pgm
picture washer.pgm '60 50' '(x - 30) ^ 2 + (y - 25) ^ 2 < 520 && (x - 30) ^ 2 + (y - 25) ^ 2 > 30 ? 255 : 0'
expect large_washer_is_no_page says '^object: *light' washer.pgm
picture stripes.pgm '200 200' '(y % 8 > 3) * 200'
expect doubtful_side_is_pointed_out says 'either side.*--foreground' stripes.pgm
expect clear_side_is_not is_silent_on note: tee.pgm
expect threshold_beyond_the_data_is_pointed_out says 'one side of 500' tee.pgm --threshold 500
expect uneven_light has 264 shaded.pgm
expect local_threshold_is_in_the_summary says 'local to the light' shaded.pgm
expect given_threshold_is_global is_silent_on 'of 264 object' shaded.pgm --threshold 130
expect blank_page has 0 blank.pgm
expect blank_page_is_pointed_out says 'it is blank.*--threshold' blank.pgm
expect blank_page_in_uneven_light has 0 shaded-blank.pgm
expect faint_pen has 264 pens.pgm
expect robot_map_gives_its_free_space has 264 map.pgm
expect robot_map_is_pointed_out says "robot's map.*--foreground dark" map.pgm
expect that_advice_gives_the_walls has 60 map.pgm --foreground dark
picture stray.pgm '60 50' "$tee ? (x == 10 && y == 10 ? 205 : 0) : 255"
expect one_grey_pixel_makes_no_map has 264 stray.pgm
expect levels_on_both_sides has 264 both-sides.pgm
expect foreground_chooses_among_levels has 40 both-sides.pgm --foreground light
expect every_level_anchors says ' 264 anchored' pens.pgm --anchors labels.pgm

run labels.pgm lines.pgm --labels
lines=$(sed -n 's/^skeleton: \([0-9]*\).*/\1/p' said)
expect marked_labels_open_whole has "$lines" lines.pgm
{ echo P5 && tail -n +3 lines.pgm; } >unmarked.pgm
expect labels_left_out_are_pointed_out says 'taken for a skeleton.*--labels' unmarked.pgm
expect thick_labels_are_no_skeleton has 264 labels.pgm

# A skeleton bears a mark, and opens whole even where it holds all of the border.
reopens() {
    cells=$1 skeleton=$2
    shift 2
    run "$@" "$skeleton" && says "^object: .*skeleton that thin wrote" "$skeleton" &&
        grep -q "of $cells object" said
}
drawing everywhere.nrrd '60 50' 1
kinds='pgm ppm'
built_with PNG && kinds="$kinds png"
built_with TIFF && kinds="$kinds tif"
for kind in $kinds; do
    expect "frame_reopens_from_$kind" reopens 480 "frame.$kind" framed.pgm --anchors everywhere.nrrd
    expect "labels_reopen_from_$kind" reopens 264 "kept.$kind" labels.pgm --anchors everywhere.nrrd --labels
done
kinds=nrrd
built_with TIFF && kinds="$kinds tif"
built_with NIFTI && kinds="$kinds nii"
for kind in $kinds; do
    run masked.nrrd "block.$kind" --labels
    expect "grey_block_reopens_from_$kind" has 256 "block.$kind"
done
run tee.pgm --preview look.ppm
expect preview_has_no_mark is_silent_on '^object: .*thin wrote' look.ppm

# Cleaning. The band has holes of 1, 1, 1, 2 and 6 cells, and specks of 1 and 3 lie beside it.
drawing dirty.nrrd '40 14' 'y > 3 ? !(y == 6 && (x == 3 || x == 6 || x == 9 || x == 12 || x == 13) ||
    x > 19 && x < 23 && (y == 7 || y == 8) || x == 0 && y == 9) : y == 1 && (x == 1 || x > 4 && x < 8)'
drawing voids.nrrd '20 20 20' "$rod && !(x == 9 && y == 9 && z % 4 == 0)"
drawing two.nrrd '20 9' 'y == 4 && (x == 3 || x == 10) ? 0 : y == 4 && x == 15 ? 5 : x < 10 ? 5 : 7'
drawing slant.nrrd '9 9' 'x != y || x < 2 || x > 5'

expect tiny_holes_are_pointed_out says '4 of the 5 holes.*--fill-holes 4' dirty.nrrd
expect tiny_cavities_are_pointed_out says '4 of the 4 cavities.*--fill-holes' voids.nrrd
drawing wall.nrrd '30 20' 'y != int(x * 0.6) + 1'
expect thin_wall_is_pointed_out says 'leaks.*--connectivity facets' wall.nrrd
expect that_advice_parts_the_rooms says '2 pieces' wall.nrrd --connectivity facets
expect thin_wall_is_no_dirt is_silent_on --fill-holes wall.nrrd
picture legs.pgm '60 50' 'x < 9 ? 205 : x == 9 || x % 9 == 4 && y % 9 == 4 ? 0 : 254'
expect table_legs_are_no_dirt is_silent_on --fill-holes legs.pgm
expect one_hole_is_not is_silent_on --fill-holes netpbm/ring.p1
expect fills_up_to_the_size says '^filled: *4 holes, 5 cells' dirty.nrrd --fill-holes 5
expect fills_that_size says '^filled: *5 holes, 11 cells' dirty.nrrd --fill-holes 6
expect drops_below_the_size says '^dropped: *1 piece, 1 cell ' dirty.nrrd --min-piece 3
expect cleaning_reaches_the_skeleton says '1 piece, 1 loop' dirty.nrrd --fill-holes 4 --min-piece 4
expect fills_cavities has 256 voids.nrrd --fill-holes 1
expect gap_between_labels_stays says '^filled: *1 hole' two.nrrd --labels --fill-holes 4
expect speck_of_a_label_is_replaced says '^filled: *2 holes' two.nrrd --labels --fill-holes 4 --min-piece 2
expect holes_join_by_facets says '^filled: *4 holes' slant.nrrd --fill-holes 1
expect holes_join_by_touching says '^filled: *0 holes' slant.nrrd --fill-holes 3 --connectivity facets

# tube FILE RADIUS ENDS: along a helix, with its ends open or closed.
tube() {
    awk -v r="$2" -v ends="$3" 'BEGIN {
        for (i = 0; i < 40; i++)
            for (k = 0; k < 8; k++) {
                out = 10 + r * cos(k * 0.7854)
                print "v", out * cos(i / 8), out * sin(i / 8), i / 3 + r * sin(k * 0.7854)
            }
        for (i = 0; i < 39 * 8; i++) {
            next_one = i - i % 8 + (i + 1) % 8
            print "f", i + 1, next_one + 1, next_one + 9, i + 9
        }
        if (ends == "closed")
            print "f 8 7 6 5 4 3 2 1\nf 313 314 315 316 317 318 319 320"
    }' >"$1"
}

line='1 piece, 0 loops, 2 ends'
tube vessel.obj 2 open
tube wire.obj 0.1 closed
tube straw.obj 0.1 open
expect tube_is_pointed_out says 'looks like a tube.*--solid' vessel.obj
expect floor_is_not is_silent_on --solid obj/floor.obj
expect solid_gives_the_centre_line says "$line" vessel.obj --solid --prune
expect solid_of_a_flat_sheet refuses 1 'encloses nothing' obj/floor.obj --solid --resolution 20
for resolution in 16 50 128 200; do
    for connectivity in touching facets; do
        expect "slender_tube_at_${resolution}_by_$connectivity" says "$line" wire.obj --prune \
            --resolution $resolution --connectivity $connectivity
    done
done
expect slender_open_tube says "$line" straw.obj --solid --prune --resolution 40
expect thickening_is_pointed_out says 'thinner than a voxel' wire.obj --resolution 16
