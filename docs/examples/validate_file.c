/* Prints the errors of the example street, and fails unless it finds the two that are there. */
#include <ndtopo/ndtopo.h>

#include <stdio.h>

static ndt_status print_errors(void *user, const ndt_verdict *verdict) {
    size_t *count = user;
    for (size_t i = 0; i < verdict->error_count; i++) {
        const ndt_error *error = &verdict->errors[i];
        printf("%s: %s, %s\n", verdict->id, ndt_code_name((int)error->code), error->info);
    }
    *count += verdict->error_count;
    return NDT_OK;
}

int main(void) {
    ndt_context *context = NULL;
    if (ndt_context_create(NULL, &context) != NDT_OK) {
        return 1;
    }
    size_t count = 0;
    ndt_source *source = NULL;
    ndt_status status = ndt_source_open(context, "docs/examples/street.city.json", NULL, &source);
    if (status == NDT_OK) {
        status = ndt_validate(source, NULL, print_errors, &count);
    }
    if (status != NDT_OK) {
        ndt_failure failure = ndt_context_failure(context);
        fprintf(stderr, "%s: %s\n", failure.file, failure.message);
    }
    ndt_source_close(source);
    ndt_context_destroy(context);
    return status == NDT_OK && count == 2 ? 0 : 1;
}
