// Package commission finds slaves, shows their registers and calibrates their
// channels. It speaks Modbus through package acquisition, so it sees what the
// daemon will see, and it never writes to a slave.
package commission
