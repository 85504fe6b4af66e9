#!/bin/sh
# Outputs read back, streams work, and a failure harms no file.
. tests/cli/common.sh

image=netpbm/ring.p2-dark
run $image skeleton.pbm

# reads_back TYPE: as the same pixels.
reads_back() {
    run $image "out.$1" && run "out.$1" again.pbm --anchors "out.$1" && cmp again.pbm skeleton.pbm
}

# corner_is VALUE INPUT: the last pixel of the output.
corner_is() {
    run "$2" out.pgm && [ "$(tail -c 1 out.pgm | od -An -tu1)" -eq "$1" ]
}

# mesh_reads_back INPUT TYPE SUMMARY
mesh_reads_back() {
    run "$1" "out.$2" --anchors "$1" && says "^input: *$3" "out.$2"
}

for type in pgm ppm nrrd PBM; do
    expect "image_as_$type" reads_back $type
done
if built_with PNG; then
    expect image_as_png reads_back png
    expect preview_is_a_png writes out.png PNG nrrd/bar.raw --preview out.png
fi
if built_with TIFF; then
    expect image_as_tiff reads_back tif
    expect volume_as_tiff run nrrd/bar.placed out.tif
    expect tiff_keeps_the_spacing says '5 x 5 x 10 voxels of 2 x 2 x 2' out.tif
fi
if built_with NIFTI; then
    expect image_as_nifti reads_back nii
fi
if built_with ZLIB; then
    expect gzip_stays_gzip writes out.nrrd '^encoding: gzip' nrrd/bar.gzip out.nrrd
    expect gzip_reads_back says '1 piece, 0 loops, 2 ends' out.nrrd
fi
expect dark_ink_stays_on_white corner_is 255 $image
expect light_mask_stays_on_black corner_is 0 netpbm/ring.p2-mask
expect volume_keeps_its_type writes out.nrrd '^type: int16' nrrd/bar.big out.nrrd
expect faces_as_obj mesh_reads_back obj/floor.obj obj '6 faces, 10 points'
expect faces_as_vtk mesh_reads_back obj/floor.obj vtk '6 faces, 10 points'
expect mixed_cells_as_vtk mesh_reads_back vtk/mixed.vtk vtk '3 solid cells, 11 points'
expect binary_stays_binary writes out.vtk '^BINARY' vtk/pair.binary out.vtk

# The anchor lies in the second tetrahedron, which is the file's third cell.
keeps_cell_data() {
    echo 'v .6 .6 .6' >point.obj
    run vtk/pair.text out.vtk --skeleton kernel --anchors point.obj &&
        [ "$(sed -n '/^material 1 1 int/{n;p;}' out.vtk)" = 9 ]
}
expect cell_data_follows_its_cell keeps_cell_data

# keeps_array_named NAME WRITTEN
keeps_array_named() {
    sed "s/material/$1/" vtk/pair.text | tr @ '\000' >named.vtk
    run named.vtk out.vtk && writes again.vtk "^$2 1 " out.vtk again.vtk
}
expect array_with_a_zero_byte_in_its_name keeps_array_named @x _x
expect array_named_like_a_keyword keeps_array_named metadata metadata_

writes_all_four() {
    writes lines.svg '<path d="M' $image all.pbm --graph all.json --strokes lines.svg \
        --preview all.ppm && [ -s all.pbm ] && [ -s all.json ] && [ -s all.ppm ]
}
expect all_outputs_in_one_run writes_all_four

# Streams.
pipes() {
    "$thin" - - <netpbm/ring.p1 2>said | cmp - skeleton.pbm && grep -q '^graph:' said
}

pipes_a_graph() {
    "$thin" $image --graph - >printed 2>said && run $image --graph out.json && cmp printed out.json
}

expect standard_input_and_output pipes
expect graph_on_standard_output pipes_a_graph

escapes_the_name() {
    cp $image '<b>&"x' && writes out.svg '<title>.*&#60;b&#62;&#38;&#34;x</title>' '<b>&"x' --graph out.svg
}
expect name_stays_text_in_svg escapes_the_name

# Safety. Each case starts from a folder that holds one file.
prepare() {
    rm -rf safe && mkdir safe && echo precious >safe/old.pgm
}

is_unharmed() {
    [ "$(cat safe/old.pgm)" = precious ] && [ "$(ls -A safe)" = old.pgm ]
}

# survives COMMAND...
survives() {
    prepare && "$@" && is_unharmed
}

fills_the_disk() {
    drawing large.nrrd '100 100' 'x == y'
    (ulimit -f 1 && refuses 1 'old.pgm: cannot write' large.nrrd safe/old.pgm)
}

# The tool opens OUTPUT and then waits for someone to read the graph's pipe.
is_killed() {
    mkfifo pipe.json
    "$thin" $image safe/old.pgm --graph pipe.json 2>said &
    while [ "$(ls -A safe)" = old.pgm ] && [ ! -s said ]; do :; done
    kill -TERM $!
    wait $! 2>/dev/null
    [ $? -gt 128 ]
}

loses_its_summary() {
    "$thin" $image safe/old.pgm --graph safe/new.json >&- 2>said
    [ $? = 1 ] && grep -q 'cannot write the summary' said
}

# While the tool waits for someone to read the last output's pipe, a folder takes the name of the
# output before it. Its rename then fails, after that of OUTPUT has worked.
# fails_to_rename OUTPUT
fails_to_rename() {
    rm -f pipe.ppm && mkfifo pipe.ppm
    "$thin" $image "$1" --graph safe/new.json --preview pipe.ppm >printed 2>said &
    while [ "$(find safe -type f | wc -l)" -lt 3 ] && [ ! -s said ]; do :; done
    mkdir safe/new.json && cat pipe.ppm >look.ppm
    wait $!
    [ $? = 1 ] && grep -q 'new.json: cannot write' said && rmdir safe/new.json
}

# The tool gets its input only when the reader of its summary has gone.
outlives_its_reader() {
    rm -f gate out.pbm && mkfifo gate
    "$thin" gate out.pbm 2>said | { exec <&- && cat $image >gate; }
    cmp out.pbm skeleton.pbm && [ ! -s said ]
}

replaces_two_files() {
    prepare && echo precious >safe/old.json && run $image safe/old.pgm --graph safe/old.json &&
        ! grep -q precious safe/old.* && [ "$(find safe -type f | wc -l)" -eq 2 ]
}

keeps_mode_and_link() {
    prepare && chmod 640 safe/old.pgm && ln -s old.pgm safe/link.pgm && run $image safe/link.pgm &&
        [ -L safe/link.pgm ] && grep -q P5 safe/old.pgm && [ "$(find safe/old.pgm -perm 640)" ]
}

thins_in_place() {
    cp netpbm/ring.p1 same.pbm && run same.pbm same.pbm && cmp same.pbm skeleton.pbm
}

expect bad_input_harms_no_file survives refuses 1 'unknown file type' nrrd/slice01 safe/old.pgm
expect second_output_harms_no_file survives refuses 1 'absent/out.json: cannot write' $image \
    safe/old.pgm --graph absent/out.json
expect full_disk_harms_no_file survives fills_the_disk
expect signal_harms_no_file survives is_killed
expect lost_summary_harms_no_file survives loses_its_summary
expect failed_rename_restores_an_old_file survives fails_to_rename safe/old.pgm
expect failed_rename_removes_a_new_file survives fails_to_rename safe/new.pgm
expect closed_pipe_costs_no_file outlives_its_reader
expect old_files_leave_nothing_behind replaces_two_files
expect replaced_file_keeps_mode_and_link keeps_mode_and_link
expect output_may_be_the_input thins_in_place
