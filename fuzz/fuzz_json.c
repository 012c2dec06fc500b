/* Whatever the strict scanner accepts, skimming must end at the same byte. */
#include "formats/json/json.h"
#include "harness.h"
#include "support/testing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ndt_scanner strict = {.at = (const char *)data, .end = (const char *)data + size};
    ndt_scanner skimming = strict;
    ndt_json_skip(&strict);
    ndt_json_skim(&skimming);
    REQUIRE(!ndt_scanner_ok(&strict) || (ndt_scanner_ok(&skimming) && skimming.at == strict.at));
    return 0;
}
