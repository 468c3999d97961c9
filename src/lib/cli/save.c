#include "lib/cli/save.h"

#include "lib/base/io.h"
#include "lib/volume/image_files.h"

int save_output(struct output *text, const char *path, const char *protected_image)
{
    int status = text->status;
    if (status == 0 && protected_image != NULL)
        status = image_files_protect(protected_image, path);
    if (status == 0)
        status = write_file(path, text->bytes, text->length);
    output_close(text);
    return status;
}
