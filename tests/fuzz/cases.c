/* Case files. The input is the file. */
#include "cases.h"

#include "support.h"

enum {
    SCAN_LIMIT = 60
};

static void require_harmless(const char *text)
{
    for (; *text != '\0'; text++) {
        REQUIRE((uint8_t)*text >= ' ' || *text == '\n' || *text == '\t');
    }
}

static void count_result(void *context, const case_result *result)
{
    require_harmless(result->title);
    require_harmless(result->report);
    REQUIRE((result->status == STATUS_OK) == (result->report[0] == '\0'));
    ++*(size_t *)context;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t results = 0;
    const case_settings settings = {.path = "input.fbst",
                                    .without_files = true,
                                    .scan_limit = SCAN_LIMIT,
                                    .on_result = count_result,
                                    .context = &results};
    run_cases((span){(const char *)data, (const char *)data + size}, &settings);
    REQUIRE(results > 0);
    return 0;
}
