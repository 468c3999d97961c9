#include "support/simulation.h"

#include "cmput379/format/cmput379.h"
#include "cmput379/simulator/interpreter.h"
#include "support/test.h"

static int find_the_disk(void *context, const char *name, const struct disk *in_use,
                         struct disk **disk)
{
    (void)name;
    (void)in_use;
    *disk = context;
    return 0;
}

void simulation_start(struct simulation *simulation, struct disk *disk)
{
    *simulation = (struct simulation){.session = {.edition = &editions[0],
                                                  .disks = {find_the_disk, disk},
                                                  .out = &simulation->printed,
                                                  .err = &simulation->printed}};
    simulation_run(simulation, "M disk");
}

bool simulation_run(struct simulation *simulation, const char *format, ...)
{
    struct output script = {0};
    va_list arguments;
    va_start(arguments, format);
    output_vformat(&script, format, arguments);
    va_end(arguments);

    struct text_source text = {output_string(&script), script.length};
    simulation->printed.length = 0;
    EXPECT_OK(script_run(&simulation->session, "script", source_of_text(&text), NULL));
    EXPECT_OK(output_close(&script));
    return strstr(output_string(&simulation->printed), "Error") == NULL &&
           !simulation->session.host_failed;
}

void simulation_end(struct simulation *simulation)
{
    session_end(&simulation->session);
    output_close(&simulation->printed);
}

struct disk *disk_after(const char *script)
{
    struct disk *disk;
    EXPECT_OK(disk_open_memory(NULL, IMAGE_BYTES, &disk));
    EXPECT_OK(cmput379_format.make(disk, 0));
    EXPECT_OK(disk_commit(disk));
    struct simulation simulation;
    simulation_start(&simulation, disk);
    EXPECT(simulation_run(&simulation, "%s", script));
    simulation_end(&simulation);
    return disk;
}
