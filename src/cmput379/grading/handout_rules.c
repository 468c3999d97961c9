/* The handout's rules, in our own words, for hunt's reports. */
#include "cmput379/grading/hunt.h"
#include "cmput379/simulator/parser.h"

static const struct {
    char letter;
    const char *rule;
} rules[] = {
    {'M', "M makes the six consistency checks and prints the smallest code that applies. Success "
          "goes to the root and keeps the buffer; "
          "failure keeps the disk and directory from before. Until one succeeds, every other "
          "command is refused."},
    {'C', "C checks for a free inode, then the name, then room. It takes the lowest of the 126 "
          "inodes and the first run of free blocks "
          "among 1 to 127. A name must be unique only in its own directory."},
    {'D', "D removes the entry and, for a directory, all that is beneath it at any depth. Their "
          "inodes and blocks become zeros, and the "
          "blocks free. Nothing else moves."},
    {'R', "R copies one block of a file in the working directory to the buffer. Blocks count from "
          "0 to the size less one."},
    {'W', "W copies all 1024 bytes of the buffer to one block of a file in the working directory. "
          "Blocks count from 0 to the size less one."},
    {'B', "B clears the whole buffer and then stores up to 1024 characters, spaces included."},
    {'L', "L prints . and .. and then the entries in the order of their inodes. A directory's "
          "number is its own children plus two, "
          "and at the root .. is the root."},
    {'E', "E keeps the start block if the blocks after the file are free, and else moves the file "
          "with its data to the first run that "
          "fits. Blocks that it gives up become zeros, and a failure changes nothing."},
    {'O', "O takes the files in the order of their start blocks and moves each, with its data, to "
          "the lowest free block. Blocks that it "
          "gives up become zeros."},
    {'Y', "Y goes to a directory in the working directory, or to . or .., and refuses a file."},
};

const char *handout_rule(const char *line, const struct edition *edition)
{
    struct parser parser = {0};
    parser_feed(&parser, (const uint8_t *)line, strlen(line));
    const bool is_valid = parser_finish(&parser, edition) == LINE_VALID;
    for (size_t i = 0; is_valid && i < COUNT_OF(rules); i++) {
        if (rules[i].letter == parser.command.letter)
            return rules[i].rule;
    }
    return "An unknown command, a wrong number of arguments, a name over five characters or a "
           "number out of range is a Command Error "
           "with the script's name and line, whether or not a disk is mounted.";
}
