/* Reads Device_ctrl of a PCF8553 with plain read() and write(), and prints it. The size is not a
 * constant, so that _FORTIFY_SOURCE has to check it as the program runs. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

int main(void)
{
    volatile size_t size = 1;
    unsigned char bytes[4] = {0x01};
    int fd = open("/dev/i2c-1", O_RDWR);

    if (fd < 0 || ioctl(fd, I2C_SLAVE, 0x38) != 0 || write(fd, bytes, 1) != 1 ||
        read(fd, bytes, size) != 1) {
        perror("read_back");
        return 1;
    }
    printf("read %02X\n", bytes[0]);
    return 0;
}
