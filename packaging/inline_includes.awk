# Prints the C files that are named as one file: each #include "..." is replaced by its file, once.
function print_file(file,    line, parts) {
    if (seen[file]++) return
    while ((getline line <file) > 0) {
        if (line ~ /^#include "/ && split(line, parts, "\"")) print_file("src/" parts[2])
        else print line
    }
    close(file)
}

BEGIN { for (i = 1; i < ARGC; i++) print_file(ARGV[i]) }
