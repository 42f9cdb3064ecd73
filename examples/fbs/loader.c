#include "loader.h"

#include <stdlib.h>

#include "file.h"

static void add_finding(findings *found, bool is_warning, const char *message)
{
    fbs_reporter reporter = findings_reporter(found);
    reporter.report(reporter.context,
                    &(fbs_diagnostic){.is_warning = is_warning, .message = message});
}

fbs_status load_source(loaded_program *loaded, fbs_machine *plc, fbs_load_options options)
{
    const char *bytes = buffer_string(&loaded->source.bytes);
    size_t size = loaded->source.bytes.size;
    options.reporter = findings_reporter(&loaded->found);
    size_t memory_size = fbs_load_size(plc, bytes, size, &options);
    loaded->memory = allocate(memory_size);
    fbs_status status =
        fbs_load(plc, &loaded->program, bytes, size, loaded->memory, memory_size, &options);
    if (status != FBS_OK && status != FBS_ERR_PROGRAM) {
        add_finding(&loaded->found, false, fbs_strerror(status));
    }
    return status;
}

exit_status load_file(loaded_program *loaded, fbs_machine *plc, const char *path,
                      fbs_load_options options)
{
    problem why;
    loaded->source.name = input_name(path);
    if (!read_file(path, &loaded->source.bytes, &why)) {
        complain("cannot read %s: %s", loaded->source.name, why.text);
        return STATUS_TROUBLE;
    }
    fbs_status status = load_source(loaded, plc, options);
    if (status == FBS_OK && loaded->program.instruction_count == 0) {
        add_finding(&loaded->found, true, "the program has no instructions");
    }
    report_findings(loaded);
    return status == FBS_OK ? STATUS_OK : STATUS_FAULT;
}

void report_findings(loaded_program *loaded)
{
    buffer out = {0};
    findings_quote(&loaded->found, &loaded->source, &out);
    buffer_flush(&out, stderr);
    buffer_free(&out);
    findings_free(&loaded->found);
}

void loaded_program_free(loaded_program *loaded)
{
    source_free(&loaded->source);
    findings_free(&loaded->found);
    free(loaded->memory);
    *loaded = (loaded_program){0};
}
