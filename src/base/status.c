#include "base/status.h"

#include <string.h>

static const char *const texts[ERR_END - ERR_FIRST] = {
    [ERR_LOCKED - ERR_FIRST] = "another program is writing to it; try again when it has ended",
    [ERR_SHRUNK - ERR_FIRST] = "the file was cut short while it was in use",
    [ERR_NOT_A_FILE - ERR_FIRST] = "not a regular file or a block device",
    [ERR_NEWER_JOURNAL - ERR_FIRST] = "a newer fslab left its journal; open it with that release",
    [ERR_DAMAGED - ERR_FIRST] = "damaged",
    [ERR_NO_BLOCKS - ERR_FIRST] = "not enough free blocks",
    [ERR_NO_RUN - ERR_FIRST] = "enough blocks are free, but not in one run",
    [ERR_NO_ENTRIES - ERR_FIRST] = "no free entry is left for another name",
    [ERR_BAD_NAME - ERR_FIRST] = "the format does not allow this name",
    [ERR_LONG_NAME - ERR_FIRST] = "the name is too long",
    [ERR_NO_DIRECTORIES - ERR_FIRST] = "the format has no directories",
    [ERR_INTO_ITSELF - ERR_FIRST] = "a directory cannot move into itself",
    [ERR_IS_ROOT - ERR_FIRST] = "the root can be neither removed nor moved",
    [ERR_UNKNOWN_FORMAT - ERR_FIRST] = "not an image of a known format",
    [ERR_FOREIGN - ERR_FIRST] = "unsupported dialect",
    [ERR_CHANGED - ERR_FIRST] = "it changed while it was being copied",
    [ERR_SPECIAL_FILE - ERR_FIRST] = "neither a regular file nor a folder",
    [ERR_IS_THE_IMAGE - ERR_FIRST] = "that is the image itself",
};

const char *status_text(int status)
{
    const int code = -status;
    return code >= ERR_FIRST && code < ERR_END ? texts[code - ERR_FIRST] : strerror(code);
}
