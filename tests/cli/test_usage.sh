#!/bin/sh
# The command line: help, exit statuses, and flags that do not suit the input.
. tests/cli/common.sh

image=netpbm/ring.p2-dark
volume=nrrd/bar.raw

help_fits_a_screen() {
    says '^Examples' --help && awk 'length > 79 || NR > 23 { exit 1 }' said
}

help_names_every_flag() {
    for flag in skeleton connectivity foreground threshold alpha labels spacing resolution sheet \
        solid weld page fill-holes min-piece anchors keep-border prune \
        refine extend min-branch graph strokes tolerance preview threads quiet help version \
        from to radius; do
        says "--$flag" --help || return
    done
}

is_quiet() {
    run "$@" && [ ! -s said ]
}

takes_a_name_like_a_flag() {
    cp $image ./--prune && says '12 x 9 pixels' -- --prune
}

expect help_fits_a_screen help_fits_a_screen
expect help_names_every_flag help_names_every_flag
expect version says '^thin [0-9]*\.[0-9]*\.[0-9]*$' --version
expect quiet is_quiet vtk/pair.text out.vtk --quiet
expect flags_go_anywhere_and_take_an_equals_sign says 'up to 99 ' --threshold=99 $image
expect two_dashes_end_the_flags takes_a_name_like_a_flag

# misuse NAME PATTERN ARGUMENT...
misuse() {
    what=$1
    shift
    expect "usage_error_for_$what" refuses 2 "$@"
}

misuse no_input 'no INPUT'
misuse three_files 'third file' $image a.pbm b.pbm
misuse empty_name 'name is empty' ''
misuse unknown_flag "unknown option '--fast'" $image --fast
misuse missing_value '--graph needs a value' $image --graph
misuse flag_as_value '--graph needs a value' $image --graph --prune
misuse value_of_a_switch 'takes no value' $image --prune=1
misuse unknown_skeleton 'curve|surface' $image --skeleton line
misuse unknown_connectivity 'touching|facets' $image --connectivity 8
misuse unknown_side 'dark|light' $image --foreground black
misuse word_as_threshold "not 'half'" $image --threshold half
misuse nan_as_threshold "not 'nan'" $image --threshold nan
misuse negative_length 'from 0' $image --min-branch -1
misuse one_spacing 'X,Y' $image --spacing 2
misuse four_spacings 'X,Y' $volume --spacing 1,1,1,1
misuse zero_spacing 'not 0' $image --spacing 1,0
misuse flat_spacing_of_a_volume 'is a volume' $volume --spacing 1,1
misuse deep_spacing_of_an_image 'is an image' $image --spacing 1,1,1
misuse fractional_resolution 'whole number' obj/cube.quads --resolution 9.5
misuse page_zero 'from 1' $image --page 0
misuse page_of_a_pgm 'for TIFF' $image --page 1
misuse no_threads 'from 1' $image --threads 0
misuse huge_resolution 'to 2048' obj/cube.quads --resolution 100000
misuse resolution_of_an_image 'for surfaces' $image --resolution 9
misuse resolution_of_a_sheet 'give one' obj/cube.quads --resolution 9 --sheet
misuse solid_sheet 'give one' obj/cube.quads --solid --sheet
misuse solid_image 'for surfaces' $image --solid
misuse fractional_hole 'whole number' $image --fill-holes 1.5
misuse holes_of_a_sheet 'a mesh of faces' obj/floor.obj --fill-holes 4
misuse threshold_of_labels 'do not apply' $image --labels --threshold 3
misuse threshold_of_a_pbm 'only black and white' netpbm/ring.p1 --threshold 3
misuse alpha_of_an_opaque_image 'has none' $image --alpha
misuse guo_hall_in_3d 'for images' $volume --skeleton guo-hall
misuse guo_hall_by_facets 'touching' $image --skeleton guo-hall --connectivity facets
for flag in labels keep-border min-piece=2 fill-holes=2 threshold=1 foreground=dark spacing=1,1,1; do
    misuse "${flag%=*}_on_a_mesh" 'a mesh of solid cells' vtk/mixed.vtk "--$flag"
done
misuse unknown_output 'must end in .*\.nrrd' $image out.jpg
misuse graph_as_output 'use --graph' $image out.json
misuse unknown_graph 'must end in .*\.json' $image --graph out.png
misuse unknown_strokes 'must end in \.svg' $image --strokes out.png
misuse strokes_over_the_graph 'cannot both' $image --strokes out.svg --graph out.svg
misuse tolerance_without_lines 'give one' $image --tolerance 1
misuse negative_tolerance 'from 0' $image --graph out.json --tolerance -1
misuse volume_as_image 'write \.nrrd' $volume out.pbm
misuse solid_cells_as_obj 'write \.vtk' vtk/mixed.vtk out.obj
misuse labels_as_pbm 'of labels' $image out.pbm --labels
misuse one_file_twice 'cannot both' vtk/mixed.vtk twice.vtk --graph ./twice.vtk
misuse standard_output_twice 'cannot both' $image - --graph -
misuse standard_input_twice 'cannot both' - --anchors -
misuse graph_over_the_input 'replace the input' obj/floor.obj --graph obj/floor.obj
misuse image_as_anchors_of_a_mesh 'must be a mesh' vtk/mixed.vtk --anchors $image
