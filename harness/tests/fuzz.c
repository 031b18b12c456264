/* The libFuzzer entry. READER names one of readers.h; `make fuzz` builds and runs each. */
#include "tests/readers.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    READER(bytes, size);
    return 0;
}
