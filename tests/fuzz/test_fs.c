/* Fuzzes the scripts of test_fs.x, and so the ECS 150 library, which writes to damaged images. */
#include "ecs150/test_fs/test_fs.h"

#include "ecs150/fs.h"
#include "fuzz/mutant.h"
#include "lib/base/io.h"
#include "support/test.h"

static void run_as_script(struct input *input)
{
    /* Scripts are kept from naming files outside the folder. */
    if (memchr(input->bytes, '/', input->length) != NULL)
        return;
    EXPECT_OK(write_file("script", input->bytes, input->length));
    command_name = "script";
    run_script("disk", "script");
    for (int fd = 0; fd < FS_OPEN_MAX_COUNT; fd++)
        fs_close(fd);
    fs_umount();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    use_mutant_file(&(struct input){data, size}, "ecs150", "disk", run_as_script);
    return 0;
}
