#include "lib/base/status.h"

#include <string.h>

static const struct {
    int nearest_errno;
    const char *text;
} errors[ERR_END - ERR_FIRST] = {
    [ERR_LOCKED - ERR_FIRST] = {EBUSY, "another program is writing to it or has it mounted; try "
                                       "again when that program has finished"},
    [ERR_SHRUNK - ERR_FIRST] = {EIO, "the file was cut short while it was in use"},
    [ERR_NOT_A_FILE - ERR_FIRST] = {EINVAL, "not a regular file or a block device"},
    [ERR_FIXED_LENGTH - ERR_FIRST] =
        {EINVAL, "the image must change its length, and a device cannot; copy it to a file first"},
    [ERR_NEWER_JOURNAL - ERR_FIRST] =
        {ENOTSUP,
         "its journal was written by a newer version of fslab; open the image with that version"},
    [ERR_OTHERS_JOURNAL -
        ERR_FIRST] = {EACCES, "another user left a .fslab-journal file beside it; ask that user to "
                              "run 'fslab repair' on the image"},
    [ERR_IMAGE_CHANGED - ERR_FIRST] =
        {EIO, "another program changed or replaced it while it was mounted; mount it again"},
    [ERR_DAMAGED - ERR_FIRST] = {EIO, "damaged"},
    [ERR_NO_BLOCKS - ERR_FIRST] = {ENOSPC, "not enough free blocks"},
    [ERR_LARGE_FILE - ERR_FIRST] = {EFBIG, "File too large: the format allows 4294967295 bytes"},
    [ERR_NO_RUN - ERR_FIRST] = {ENOSPC, "enough blocks are free, but they are not contiguous"},
    [ERR_NO_ENTRIES - ERR_FIRST] = {ENOSPC, "no free entry is left for another file or directory"},
    [ERR_BAD_NAME - ERR_FIRST] = {EINVAL, "the format does not allow this name"},
    [ERR_LONG_NAME - ERR_FIRST] = {ENAMETOOLONG, "the name is too long"},
    [ERR_NO_DIRECTORIES - ERR_FIRST] = {EPERM, "the format has no directories"},
    [ERR_INTO_ITSELF - ERR_FIRST] = {EINVAL, "a directory cannot move into itself"},
    [ERR_IS_ROOT - ERR_FIRST] = {EBUSY, "the root directory cannot be removed or moved"},
    [ERR_UNKNOWN_FORMAT - ERR_FIRST] = {EINVAL, "not an image of a known format"},
    [ERR_FOREIGN - ERR_FIRST] = {ENOTSUP, "unsupported dialect"},
    [ERR_OVER_LIMIT - ERR_FIRST] = {EINVAL, "the image exceeds a limit of this program"},
    [ERR_CHANGED - ERR_FIRST] = {EIO, "the file changed while it was being copied"},
    [ERR_SPECIAL_FILE - ERR_FIRST] = {EINVAL, "neither a regular file nor a folder"},
    [ERR_IS_THE_IMAGE - ERR_FIRST] = {EINVAL, "that is the image itself, or its journal"},
    [ERR_NOT_OUR_FOLDER -
        ERR_FIRST] = {ENOTEMPTY, "it holds files that fslab did not write; name a new folder"},
    [ERR_NOT_BUILT - ERR_FIRST] = {ENOEXEC, "it does not build"},
    [ERR_NO_TOOL - ERR_FIRST] = {ENOENT, "a program that fslab needs is missing"},
};

const char *status_text(int status)
{
    const int code = -status;
    return code >= ERR_FIRST && code < ERR_END ? errors[code - ERR_FIRST].text : strerror(code);
}

int status_errno(int status)
{
    const int code = -status;
    return code >= ERR_FIRST && code < ERR_END ? errors[code - ERR_FIRST].nearest_errno : code;
}
