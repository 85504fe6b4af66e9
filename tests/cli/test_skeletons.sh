#!/bin/sh
# Each flag reaches the library, and the summary and the graph say what came of it.
. tests/cli/common.sh

# count NOUN ARGUMENT...: the number before a word of the summary.
count() {
    noun=$1
    shift
    run "$@" && sed -n "s/^[sg][a-z]*:.* \([0-9][0-9]*\) $noun.*/\1/p" said
}

# between LOW HIGH NOUN ARGUMENT...
between() {
    low=$1
    high=$2
    shift 2
    found=$(count "$@") && [ "$found" -ge "$low" ] && [ "$found" -le "$high" ]
}

drawing line.nrrd '9 3' 'y == 1 && x >= 2 && x <= 5'
drawing diagonal.nrrd '2 2' 'x == y'
drawing plate.nrrd '22 22 5' 'x % 21 && y % 21 && z % 4'
drawing cross.nrrd '45 45' '(x - 22) ^ 2 < 9 && y % 44 || (y - 22) ^ 2 < 9 && x % 44'
drawing spur.nrrd '60 9' 'y == 4 && x % 59 || x == 30 && y > 1 && y < 4'
drawing bump.nrrd '80 21' '(y - 10) ^ 2 < 36 && x % 79 || x == 40 && y > 2 && y < 10'
drawing band.nrrd '30 11' 'y > 1 && y < 9'
drawing labels.nrrd '30 12' 'x % 29 && y % 11 ? (y < 6 ? 300 : -2) : 0'
drawing block.nrrd '30 11' 'y > 1 && y < 9 && x < 10'
drawing nothing.nrrd '4 4' 0

expect summary says '^graph: *1 piece, 0 loops, 2 ends, 0 junctions, total length 3$' line.nrrd
expect summary_of_nothing says '^graph: *0 pieces, 0 loops, 0 ends' nothing.nrrd
expect picture_without_output says '^    ########$' line.nrrd
expect image_keeps_its_hole says '1 piece, 1 loop' netpbm/ring.p1
expect bar_becomes_a_line says '1 piece, 0 loops, 2 ends, 0 junctions' nrrd/bar.raw
expect kernel says '^skeleton: 1 of 72' nrrd/bar.raw --skeleton kernel
expect surface between 200 400 of plate.nrrd --skeleton surface
expect curve between 1 80 of plate.nrrd --skeleton curve
expect peel between 1 71 of nrrd/bar.raw --skeleton peel
expect guo_hall says '1 piece, 1 loop' netpbm/ring.p1 --skeleton guo-hall
expect medial says '1 piece, 0 loops, 2 ends, 0 junctions' nrrd/bar.raw --skeleton medial
expect medial_keeps_a_hole says '1 piece, 1 loop' netpbm/ring.p1 --skeleton medial --prune
expect touching says ' 1 piece' diagonal.nrrd --connectivity touching
expect facets says ' 2 pieces' diagonal.nrrd --connectivity facets
expect both says '1 piece, 1 loop' netpbm/ring.p1 --connectivity both
expect spacing says 'total length 7.5$' line.nrrd --spacing 2.5,1
expect spur_stays_unasked says '3 ends, 1 junction' spur.nrrd
expect min_branch says '2 ends, 0 junctions' spur.nrrd --min-branch 5
expect bump_stays_unasked says '3 ends, 1 junction' bump.nrrd
expect prune says '2 ends, 0 junctions' bump.nrrd --prune
expect prune_strength says '2 ends, 0 junctions' cross.nrrd --prune --prune-strength 100
expect crossing_is_one_junction says '4 ends, 1 junction' cross.nrrd --prune
expect border_is_left_unasked between 20 26 of band.nrrd
expect keep_border between 30 30 of band.nrrd --keep-border
expect labels says '2 pieces, 0 loops, 4 ends' labels.nrrd --labels --prune
expect labels_in_the_graph writes out.json '"label": -2' labels.nrrd --labels --graph out.json
expect labels_are_a_field_in_vtk writes out.vtk '^label 1 [0-9]* double' labels.nrrd --labels --graph out.vtk
expect anchors says '^skeleton: 70 of 210 .* 70 anchored' band.nrrd --anchors block.nrrd --skeleton kernel
expect anchors_beside_the_object says 'no anchor lies' nothing.nrrd --anchors nothing.nrrd

expect mesh_kernel says '^skeleton: 1 of 3' vtk/mixed.vtk --skeleton kernel
expect open_surface_is_a_sheet says '1 piece, 1 loop' obj/floor.obj
expect closed_surface_is_filled says 'inside of 6 faces, at resolution 128' obj/cube.quads
expect closed_sheet_has_no_simple_face says '^skeleton: 12 of 12' stl/cube.text --sheet
sed '$d' stl/cube.text | sed 2,8d >leaky.stl && echo endsolid >>leaky.stl
expect leak_is_bridged says 'of 512 object' leaky.stl --resolution 8
expect leak_is_reported says 'not closed.*3 edges' leaky.stl --resolution 8

printf '%s\n' 'v 0 0' 'v 1 0' 'v 0 1' 'v 1 0' 'v 0 1' 'v 1 1' 'v 2 1' 'f 1 2 3' 'f 4 6 5' 'f 4 7 6' >seam.obj
expect seam_is_reported says '2 vertices lie on others.*--weld' seam.obj
expect seam_parts_a_sheet says '2 pieces' seam.obj
expect weld says '1 piece' seam.obj --weld
printf '%s\n' 'v 0 0' 'v 1 0' 'v 0 1' 'v -1 0' 'v 0 -1' 'f 1 2 3' 'f 1 4 5' >bow.obj
expect pinch_is_reported says 'at 1 vert.*--connectivity touching' bow.obj
expect pinch_parts_a_sheet says '2 pieces' bow.obj
expect pinch_joins_by_touching says '1 piece' bow.obj --connectivity touching
printf '%s\n' 'v 0 0' 'v 1 0' 'v 0 1' 'v 0 -1' 'v 0 0 1' 'f 1 2 3' 'f 1 2 4' 'f 1 2 5' >fin.obj
expect fin_is_thinned_as_touching says 'connectivity touching is used' fin.obj
expect fin_is_refused_by_facets refuses 1 'face [123]: .*--connectivity touching' fin.obj --connectivity facets

# A grid of bars with over half a million pixels, which is enough for workers.
threads_change_nothing() {
    drawing bars.nrrd '900 700' 'x % 50 < 9 + y % 3 || y % 70 < 12' &&
        run bars.nrrd alone.pbm --threads 1 && run bars.nrrd shared.pbm --threads 3 &&
        cmp alone.pbm shared.pbm
}

expect threads_change_nothing threads_change_nothing

# The four forms of one graph: a line from (2, 1) to (5, 1).
graph_has() {
    writes "out.$1" "$2" line.nrrd --graph "out.$1"
}

expect json_header graph_has json '^{"directed": false, "multigraph": true, "graph": {},$'
expect json_node graph_has json '{"id": [01], "position": \[2, 1\], "radius": [.0-9]*, "degree": 1}'
expect json_link graph_has json '"length": 3, "points": \[\[[25], 1\], .*, \[[25], 1\]\], "radii": \['
expect json_clearance graph_has json '"radii": \[1, 1, 1, 1\], "clearance": 1, "stroke": 0}'
expect refine writes out.json '"radii": \[0.5\(000[0-9]*\)*, .*0.5\(000[0-9]*\)*\], "clearance": 0.4[5-9][0-9]*, "stroke": 0}' line.nrrd --refine --graph out.json
expect extend writes out.json '"position": \[1.5[0-9]*, 1\]' line.nrrd --extend --graph out.json
expect svg_line graph_has svg '<polyline points="[25],1 .* [25],1"/>'
expect obj_line graph_has obj '^l [12] 3 4 [12]$'
expect vtk_line graph_has vtk '^CELLS 3 9$'
