# Reads the public headers and then the output of `nm -P`. Prints a header that renames each
# function and variable of ours that the public ones do not declare.

FILENAME ~ /\.h$/ {
    if (/^[a-z]/ && match($0, /[a-z0-9_]+\(/))
        known[substr($0, RSTART, RLENGTH - 1)] = 1
    next
}

$2 ~ /^[BCDGRST]$/ && $1 ~ /^_?[a-z][a-z0-9_]*$/ {
    name = $1
    sub(/^_/, "", name) # some hosts put one before every name
    if (!(name in known))
        print "#define " name " fslab_" name
    known[name] = 1
}
