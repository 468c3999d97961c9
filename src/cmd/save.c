#include "cmd/save.h"

#include "base/io.h"
#include "base/status.h"

int save_output(struct output *text, const char *path, const char *spared)
{
    int status = text->status;
    if (status == 0 && spared != NULL && paths_name_one_file(path, spared))
        status = -ERR_IS_THE_IMAGE;
    if (status == 0)
        status = write_file(path, text->bytes, text->length);
    output_close(text);
    return status;
}
