#include <ndtopo/context.h>

#include <stdio.h>

int main(void) {
    printf("ndtopo %s\n", ndt_version());
    return 0;
}
