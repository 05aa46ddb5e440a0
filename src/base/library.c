#include "base/library.h"

#include <dlfcn.h>
#include <string.h>

bl_status bl_library_load(const char *soname, const char *const *names, size_t count,
                          void *functions, bl_error *error)
{
    void *library = dlopen(soname, RTLD_LAZY | RTLD_NODELETE);
    if (library == NULL) {
        return BL_FAIL(error, BL_SYSTEM, "cannot load a library: %s", dlerror());
    }
    bl_status status = BL_OK;
    for (size_t i = 0; i < count && status == BL_OK; i++) {
        const void *function = dlsym(library, names[i]);
        memcpy((char *)functions + i * sizeof function, &function, sizeof function);
        status =
            function != NULL ? BL_OK : BL_FAIL(error, BL_SYSTEM, "%s lacks %s", soname, names[i]);
    }
    dlclose(library);
    return status;
}
