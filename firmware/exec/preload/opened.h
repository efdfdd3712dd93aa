/* How the preloaded library tells lcdsim-exec which buses a program tried: an empty file named for
 * each, in this folder of umockdev's tree. */
#ifndef FIRMWARE_EXEC_PRELOAD_OPENED_H
#define FIRMWARE_EXEC_PRELOAD_OPENED_H

#define OPENED_FOLDER "opened"

#endif
