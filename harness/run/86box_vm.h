/* A working copy of a user's 86Box machine, with our disk in drive A. */
#ifndef BOX_VM_H
#define BOX_VM_H

#include <glib.h>
#include <stdbool.h>

struct box_vm;

/* Copies the machine in `origin` into the run's directory. Nothing in the copy leads to a file or
 * device of the user's that 86Box could write to. */
struct box_vm *box_vm_copy(const char *origin, const char *directory, GError **error);
void box_vm_free(struct box_vm *vm);
/* The disk that fits drive A, as image_build names it. */
const char *box_vm_disk_size(const struct box_vm *vm);
/* The machine's directory's name, and "86Box: machine, CPU". */
const char *box_vm_name(const struct box_vm *vm);
const char *box_vm_description(const struct box_vm *vm);
/* Some POSTs stop if anything is on COM1. True if the machine is set so, and its disk can be read.
 */
bool box_vm_wants_no_serial(const struct box_vm *vm);
/* Writes the configuration. `serial` is the terminal for COM1, or NULL. */
bool box_vm_configure(struct box_vm *vm, const char *image, const char *serial, GError **error);
/* 86Box silently replaces a board whose ROMs it lacks, and a CPU or FPU that does not fit. Fails
 * for the first, and complains of the others. */
bool box_vm_check_unchanged(const struct box_vm *vm, GError **error);

#endif
