// Windows's heap gives each large block back to the system at once, so a batch of short files would spend its time on
// fresh pages. This makes the command's new and delete those of mimalloc, which keeps them for the next file.
#include <mimalloc-new-delete.h>
