# Prints what is wrong with the structure of thin.h, a fault on each line.
#
#   awk -f structure.awk TABLE_HEADER... thin.h
#
# contents   The tags under CONTENTS are those of the sections, in their order.
# parts      A part opens with `/* #### PART n: NAME`, and then a comment whose last paragraph is
#            its INTERFACE. The last part needs none. A private name belongs to the part in whose
#            code it first stands. Later parts use it only if that interface lists it.
# layout     No line is over 100 columns, and only headings start in the manual's first column.

# Takes the private names of `text` into names[1..n], and returns n.
function private_names(text, names,    count) {
    for (count = 0; match(text, /(thin|THIN)__[A-Za-z0-9_]*/); text = substr(text, RSTART + RLENGTH))
        names[++count] = substr(text, RSTART, RLENGTH)
    return count
}

function without_comments(text,    code, at) {
    for (code = ""; (at = index(text, in_comment ? "*/" : "/*")); in_comment = !in_comment) {
        code = code (in_comment ? " " : substr(text, 1, at - 1))
        text = substr(text, at + 2)
    }
    return in_comment ? code : code text
}

function use(name) {
    if (!(name in owner))
        owner[name] = part
    else if (owner[name] && owner[name] != part && !(name in offered) && !told[name, part]++)
        print "parts: line " FNR " uses " name ", which is not in the interface of part " owner[name]
}

FILENAME ~ /(^|\/)thin\.h$/ {
    past_manual += $0 == "#ifndef THIN_H"
    if (length($0) > 100 || (!past_manual && FNR > 1 && /^[^ ]/ && !/^[A-Z][A-Z ,]*$/))
        print "layout: line " FNR " is too long, or has slipped to the margin"
}

/^[A-Z]+$/ {
    in_contents = $0 == "CONTENTS"
}

in_contents {
    for (rest = $0; match(rest, /\[[^]]*\]/); rest = substr(rest, RSTART + RLENGTH))
        listed[++listed_count] = substr(rest, RSTART, RLENGTH)
}

FILENAME ~ /(^|\/)thin\.h$/ && /^\/\* == / {
    match($0, /\[[^]]*\]/)
    sections[++section_count] = substr($0, RSTART, RLENGTH)
    opening = 0
}

/^\/\* #### PART / {
    if ($4 != ++part ":")
        print "parts: line " FNR " should open part " part
    opening = 1
}

opening && /^ *INTERFACE/ {
    in_interface = has_interface[part] = 1
}

in_interface {
    for (i = private_names($0, found); i; i--)
        offered[found[i]] = part
    in_interface = !index($0, "*/")
}

{
    code = without_comments($0)
    for (i = code ~ /^#undef/ ? 0 : private_names(code, found); i; i--)
        use(found[i])
}

END {
    for (i = 1; i <= section_count && listed[i] == sections[i]; i++)
        continue
    if (i <= section_count || i <= listed_count || !section_count)
        print "contents: section " i " is '" sections[i] "', but the list has '" listed[i] "'"
    for (i = 1; i < part || i == 1; i++)
        if (!has_interface[i])
            print "parts: part " i " states no interface"
    for (name in offered)
        if (owner[name] != offered[name])
            print "parts: the interface of part " offered[name] " lists " name ", which it does not define"
}
