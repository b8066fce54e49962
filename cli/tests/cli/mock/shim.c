/* Preloaded into the command, this stands in for the kernel's spidev, GPIO and I2C devices.
 *
 * It decodes each call with the kernel's own headers, and puts it to the test as one line on
 * standard input, which is a socket. The answer is "RESULT SIGNAL TEXT", where a negative result is
 * an errno. No such path ever reaches the real kernel, and no pause takes any real time. */
#define _GNU_SOURCE
#undef _FILE_OFFSET_BITS
#undef _FORTIFY_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { MOST_FILES = 256, LONGEST_TEXT = 128 };

static bool is_mock[MOST_FILES];
static char text[LONGEST_TEXT];
static FILE *questions, *answers;

/* Ends the question, and gives the result as a system call would. */
__attribute__((format(printf, 1, 2))) static int ask(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(questions, format, arguments);
    va_end(arguments);
    fputc('\n', questions);

    char line[LONGEST_TEXT];
    int result, signal_number, start;
    if (fflush(questions) != 0 || !fgets(line, sizeof line, answers)) abort();
    line[strcspn(line, "\n")] = '\0';
    if (sscanf(line, "%d %d %n", &result, &signal_number, &start) != 2) abort();
    snprintf(text, sizeof text, "%s", line + start);
    if (signal_number != 0) raise(signal_number);
    if (result >= 0) return result;
    errno = -result;
    return -1;
}

__attribute__((constructor)) static void begin(void) {
    const int socket = dup(STDIN_FILENO), same_socket = dup(STDIN_FILENO);
    if (socket < 0 || same_socket < 0) abort();
    questions = fdopen(socket, "w");
    answers = fdopen(same_socket, "r");
    if (!questions || !answers) abort();
    ask("hello");
}

/* Asks for a file, which then holds the text of the answer. */
static int new_file(const char *question) {
    int file = memfd_create("mock", MFD_CLOEXEC);
    if (file < 0 || file >= MOST_FILES) abort();
    if (ask("%s %d", question, file) < 0) {
        syscall(SYS_close, file);
        return -1;
    }
    if (pwrite(file, text, strlen(text), 0) < 0) abort();
    is_mock[file] = true;
    return file;
}

int open64(const char *path, int flags, ...) {
    if (strncmp(path, "/dev/", 5) == 0 || strncmp(path, "/sys/module/", 12) == 0) {
        char question[LONGEST_TEXT];
        snprintf(question, sizeof question, "open %s", path);
        return new_file(question);
    }
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

int open(const char *path, int flags, ...) __attribute__((alias("open64")));

int close(int file) {
    if (file >= 0 && file < MOST_FILES) is_mock[file] = false;
    return (int)syscall(SYS_close, file);
}

static int ask_with_bytes(const char *verb, const uint8_t *bytes, size_t count) {
    fputs(verb, questions);
    for (size_t at = 0; at < count; at++) fprintf(questions, " %u", bytes[at]);
    return ask("%s", "");
}

static int smbus(struct i2c_smbus_ioctl_data *call) {
    uint8_t *block = call->data->block;
    if (call->size != I2C_SMBUS_I2C_BLOCK_DATA) abort();
    if (call->read_write == I2C_SMBUS_WRITE) {
        fprintf(questions, "i2c-write %u", call->command);
        return ask_with_bytes("", block + 1, block[0]);
    }
    if (ask("i2c-read %u %u", call->command, block[0]) < 0) return -1;
    char *next = text;
    for (int at = 1; at <= block[0]; at++) block[at] = (uint8_t)strtoul(next, &next, 10);
    return 0;
}

static int claim(int chip, struct gpiohandle_request *request) {
    char question[LONGEST_TEXT];
    if (request->lines != 1) abort();
    const char *kind =
        request->flags == GPIOHANDLE_REQUEST_OUTPUT  ? "output"
        : request->flags == GPIOHANDLE_REQUEST_INPUT ? "input"
        : request->flags == (GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_BIAS_PULL_UP)
            ? "pulled-up"
            : "other";
    snprintf(question, sizeof question, "claim %s %d %u %u", kind, chip, request->lineoffsets[0],
             request->default_values[0]);
    request->fd = new_file(question);
    return request->fd < 0 ? -1 : 0;
}

static int mock_ioctl(int file, unsigned request, void *argument) {
    struct gpiochip_info *chip = argument;
    struct gpioline_info *line = argument;
    struct gpiohandle_data *levels = argument;
    struct spi_ioc_transfer *transfer = argument;
    int result;
    switch (request) {
    case GPIO_GET_CHIPINFO_IOCTL:
        result = ask("chip %d", file);
        if (result < 0) return -1;
        chip->lines = (uint32_t)result;
        snprintf(chip->label, sizeof chip->label, "%.31s", text);
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        if (ask("owner %u", line->line_offset) < 0) return -1;
        line->flags = text[0] ? (uint32_t)GPIOLINE_FLAG_KERNEL : 0;
        snprintf(line->consumer, sizeof line->consumer, "%.31s", text);
        return 0;
    case GPIO_GET_LINEHANDLE_IOCTL: return claim(file, argument);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL: return ask("set %d %u", file, levels->values[0]);
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        result = ask("get %d", file);
        if (result < 0) return -1;
        levels->values[0] = (uint8_t)result;
        return 0;
    case SPI_IOC_WR_MODE: return ask("spi-mode %d %u", file, *(uint8_t *)argument);
    case SPI_IOC_WR_BITS_PER_WORD: return ask("spi-bits %d %u", file, *(uint8_t *)argument);
    case SPI_IOC_WR_MAX_SPEED_HZ: return ask("spi-hz %d %u", file, *(uint32_t *)argument);
    case SPI_IOC_MESSAGE(1):
        return ask_with_bytes("spi-write", (const uint8_t *)(uintptr_t)transfer->tx_buf,
                              transfer->len);
    case I2C_SLAVE: return ask("i2c-address %u", (unsigned)(uintptr_t)argument);
    case I2C_PEC: return 0;
    case I2C_SMBUS: return smbus(argument);
    default: errno = ENOTTY; return -1;
    }
}

int ioctl(int file, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (file >= 0 && file < MOST_FILES && is_mock[file]) {
        return mock_ioctl(file, (unsigned)request, argument);
    }
    return (int)syscall(SYS_ioctl, file, request, argument);
}

int nanosleep(const struct timespec *time, struct timespec *left) {
    (void)left;
    return ask("sleep %lld", (long long)time->tv_sec * 1000000 + (time->tv_nsec + 999) / 1000);
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                    struct timespec *left) {
    (void)clock;
    if (flags != 0) abort();
    return nanosleep(time, left);
}
