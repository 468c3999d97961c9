#include "base/status.h"

#include <string.h>

static const char *const texts[ERR_END - ERR_FIRST] = {
    [ERR_LOCKED - ERR_FIRST] = "another program is writing to it; try again when it has ended",
    [ERR_SHRUNK - ERR_FIRST] = "the file was cut short while it was in use",
    [ERR_NOT_A_FILE - ERR_FIRST] = "not a regular file or a block device",
    [ERR_NEWER_JOURNAL - ERR_FIRST] = "a newer fslab left its journal; open it with that release",
    [ERR_DAMAGED - ERR_FIRST] = "the image is damaged",
    [ERR_NO_BLOCKS - ERR_FIRST] = "not enough free blocks",
    [ERR_NO_ENTRIES - ERR_FIRST] = "no free entry is left for another name",
    [ERR_BAD_NAME - ERR_FIRST] = "the format does not allow this name",
};

const char *status_text(int status)
{
    const int code = -status;
    return code >= ERR_FIRST && code < ERR_END ? texts[code - ERR_FIRST] : strerror(code);
}
