/* The least that a Modbus RTU master can do: read, check, keep the gap, repeat.
 *
 * Usage: loop PORT BAUD REGISTERS GAP_NS INTERVAL_NS
 *
 * It ends at the first reply that libmodbus refuses.
 */
#include <errno.h>
#include <modbus/modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const long long second = 1000000000;

static long long now(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * second + t.tv_nsec;
}

int main(int argc, char **argv) {
	if (argc != 6) {
		fputs("usage: loop PORT BAUD REGISTERS GAP_NS INTERVAL_NS\n", stderr);
		return 2;
	}
	int count = atoi(argv[3]);
	long long gap = atoll(argv[4]), interval = atoll(argv[5]);
	uint16_t registers[MODBUS_MAX_READ_REGISTERS];

	modbus_t *line = modbus_new_rtu(argv[1], atoi(argv[2]), 'N', 8, 1);
	if (line && modbus_set_slave(line, 1) == 0 && modbus_set_response_timeout(line, 5, 0) == 0 &&
	    modbus_set_byte_timeout(line, 5, 0) == 0 && modbus_connect(line) == 0) {
		long long due = now();
		while (modbus_read_registers(line, 0, count, registers) == count) {
			/* libmodbus leaves the silence between frames to its caller. */
			long long quiet = now() + gap;
			due = due + interval > quiet ? due + interval : quiet;
			struct timespec until = {due / second, due % second};
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
		}
	}
	fprintf(stderr, "loop: %s\n", modbus_strerror(errno));
	return 1;
}
