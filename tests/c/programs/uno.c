// Runs a sketch on a simulated ATmega328P, and prints its wires as a trace.
//
//   uno FIRMWARE.elf BUSY_LEVEL OPCODE...    BUSY takes that level for a time after those commands
//
// The pins are an Uno's: CS 10, D/C 9, reset 8, BUSY 7, and for software SPI data 2 and clock 3.

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include <simavr/avr_ioport.h>
#include <simavr/avr_spi.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

enum { CYCLES_PER_US = 16, BUSY_US = 5000, IDLE_SECONDS = 2 };

static avr_t *avr;
static bool levels[14], busy_level, makes_busy[256], is_busy;
static avr_cycle_count_t last_event, busy_until;

static avr_irq_t *pin(int number) {
    return avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(number < 8 ? 'D' : 'B'), number % 8);
}

static void begin_event(void) {
    printf("\ndelay %lu\n", (unsigned long)((avr->cycle - last_event) / CYCLES_PER_US));
    last_event = avr->cycle;
}

static void on_byte(avr_irq_t *irq, uint32_t byte, void *context) {
    (void)irq, (void)context;
    if (levels[10]) return;
    if (levels[9]) {
        printf(" %02X", (unsigned)byte);
        last_event = avr->cycle;
        return;
    }
    begin_event();
    printf("cmd %02X", (unsigned)byte);
    if (makes_busy[byte]) {
        is_busy = true;
        busy_until = avr->cycle + BUSY_US * CYCLES_PER_US;
        avr_raise_irq(pin(7), busy_level);
    }
}

static void on_pin(avr_irq_t *irq, uint32_t value, void *level) {
    static unsigned shifted, count;
    if (*(bool *)level == (value & 1)) return;
    *(bool *)level = value & 1;
    if (level == &levels[8]) {
        begin_event();
        printf("rst %d", levels[8]);
    } else if (level == &levels[3] && levels[3]) {
        shifted = shifted << 1 | levels[2];
        if (++count % 8 == 0) on_byte(irq, shifted & 0xFF, NULL);
    }
}

int main(int count, char **arguments) {
    static elf_firmware_t firmware;
    const int outputs[] = {2, 3, 8, 9, 10};
    avr = avr_make_mcu_by_name("atmega328p");
    if (count < 3 || !avr || elf_read_firmware(arguments[1], &firmware)) return 2;
    firmware.frequency = CYCLES_PER_US * 1000000;
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    busy_level = atoi(arguments[2]);
    for (int at = 3; at < count; at++) makes_busy[atoi(arguments[at]) & 0xFF] = true;
    for (size_t at = 0; at < sizeof outputs / sizeof *outputs; at++) {
        avr_irq_register_notify(pin(outputs[at]), on_pin, &levels[outputs[at]]);
    }
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_SPI_GETIRQ(0), SPI_IRQ_OUTPUT), on_byte,
                            NULL);
    avr_raise_irq(pin(7), !busy_level);

    puts("mark sketch");
    while (avr->cycle - last_event < (avr_cycle_count_t)IDLE_SECONDS * firmware.frequency) {
        const int state = avr_run(avr);
        if (state == cpu_Done || state == cpu_Crashed) return 1;
        if (is_busy && avr->cycle >= busy_until) {
            is_busy = false;
            avr_raise_irq(pin(7), !busy_level);
            printf("\nwait");
        }
    }
    puts("");
    return 0;
}
