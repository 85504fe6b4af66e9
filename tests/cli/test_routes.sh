#!/bin/sh
# --from, --to and --radius. tests/routes judges the routes themselves.
. tests/cli/common.sh

# Two rooms and a door 3 wide. A diagonal line. A tube along x, whose file turns and moves it: the
# cell (x, y, z) lies at (100 - 2 y, 0.5 x - 20, 7 + 2 z).
drawing rooms.nrrd "31 13" 'x > 0 && x < 30 && y > 0 && y < 12 && (x != 15 || y > 4 && y < 8)'
drawing slant.nrrd "12 12 12" 'x == y && y == z'
drawing plain.nrrd "40 9 9" '(y - 4) ^ 2 + (z - 4) ^ 2 < 8'
# in_space FILE DIRECTIONS
in_space() {
    awk -v directions="$2" '{ print }
        /^sizes/ { print "space: RAS\nspace directions: " directions "\nspace origin: (100,-20,7)" }' "$1"
}
in_space plain.nrrd '(0,0.5,0) (-2,0,0) (0,0,2)' >tube.nrrd
in_space rooms.nrrd '(0,0,1) (1,0,0)' >upright.nrrd

# joins START GOAL ARGUMENT...: the graph is one link between these points.
joins() {
    start=$1 goal=$2
    shift 2
    writes route.json "\"points\": \[\[$start\], .*\[$goal\]\], " "$@" --graph route.json \
        --from "$start" --to "$goal" &&
        [ "$(grep -c '"degree": 1' route.json) $(grep -c '"id"\|"source"' route.json)" = "2 3" ]
}

follows_the_axis() {
    joins '92, -15, 15' '92, -5, 15' tube.nrrd --prune --refine --radius 3 &&
        grep -q '"length": \(10\|10\.0[0-9]*\),' route.json
}

leaves_no_file() {
    refuses 1 'no route: no way is wide enough' rooms.nrrd out.pbm --graph none.json \
        --from 5,5 --to 25,5 --radius 1.6 && [ ! -e none.json ] && [ ! -e out.pbm ]
}

keeps_the_skeleton() {
    run rooms.nrrd all.pbm && run rooms.nrrd routed.pbm --from 5,5 --to 25,5 && cmp all.pbm routed.pbm
}

# In the terminal a cell is two characters wide, the route is #, and the rest of the skeleton +.
is_drawn() {
    run rooms.nrrd --from 7,6 --to 22,6 && sed -n 7p said | grep -q '^[ .+]\{15\}#\{31\}[.+]*$' &&
        [ "$(grep -c '#' said)" = 1 ]
}

expect a_route_joins_the_very_points joins '2.25, 3' '27, 9.5' rooms.nrrd --radius 1.5
expect its_clearance_is_the_doors grep -q '"clearance": 1.5,' route.json
expect the_radius_is_0_by_default joins '0.625, 1' '29, 11' rooms.nrrd --quiet
expect points_count_the_spacing joins '10, 15' '50, 15' rooms.nrrd --spacing 2,3 --radius 4.5
expect points_are_in_the_files_frame follows_the_axis
expect an_image_may_stand_in_space joins '105, -20, 12' '105, -20, 32' upright.nrrd
expect a_surface_is_filled_first says '1 piece, 0 loops, 2 ends' obj/cube.quads --resolution 16 \
    --from 0.3,0.3,0.3 --to 0.7,0.6,0.5
expect a_plotter_gets_the_route writes route.svg '<path' rooms.nrrd --from 5,5 --to 25,5 --strokes route.svg
expect the_picture_shows_the_route is_drawn
expect the_skeleton_is_the_same keeps_the_skeleton
expect a_point_follows_cells_that_touch joins '1, 1, 1' '9, 9, 9' slant.nrrd

expect but_not_between_facets refuses 1 'wide enough' slant.nrrd --from 1,1,1 --to 9,9,9 --connectivity facets
expect no_route_leaves_no_file leaves_no_file
expect start_in_a_wall refuses 1 'start is outside' rooms.nrrd --from 15,2 --to 25,5
expect goal_beyond_the_image refuses 1 'goal is outside' rooms.nrrd --from 5,5 --to -1e18,5
expect start_off_the_plane refuses 1 'start is outside' upright.nrrd --from 105,-18,12 --to 105,-20,32
expect goal_near_a_wall refuses 1 'goal is too near' rooms.nrrd --from 5,5 --to 25,1 --radius 1

expect usage_error_for_one_end refuses 2 'both --from and --to' rooms.nrrd --from 5,5
expect usage_error_for_a_lone_radius refuses 2 'both --from and --to' rooms.nrrd --radius 0
expect usage_error_for_a_negative_radius refuses 2 'from 0' rooms.nrrd --from 5,5 --to 6,6 --radius -1
expect usage_error_for_flat_points refuses 2 'take X,Y,Z' tube.nrrd --from 92,-15,15 --to 5,5
expect usage_error_for_labels refuses 2 'one object' rooms.nrrd --from 5,5 --to 6,6 --labels
expect usage_error_for_a_sheet refuses 2 'a mesh of faces' obj/floor.obj --from 0,0,0 --to 1,1,0
