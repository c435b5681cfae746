/* SPDX-License-Identifier: (GPL-2.0-only WITH Linux-syscall-note) OR MIT */
/*
 * /dev/pipchip-adapter: an I2C adapter whose transfers a program serves.
 *
 * Each open file can create one adapter, which lasts until the file is closed.
 * read() gives the next transfer, and write() answers it. poll() works.
 */
#ifndef _UAPI_LINUX_PIPCHIP_ADAPTER_H
#define _UAPI_LINUX_PIPCHIP_ADAPTER_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* The limits of a transfer, which are i2c-dev's. */
#define PIPCHIP_ADAPTER_MAX_MESSAGES	42
#define PIPCHIP_ADAPTER_MAX_LENGTH	8192

#define PIPCHIP_ADAPTER_ANY_BUS		(-1)
#define PIPCHIP_ADAPTER_MAX_BUS		65535

/**
 * struct pipchip_adapter_create - argument of PIPCHIP_ADAPTER_CREATE
 * @bus: the bus number wanted, or %PIPCHIP_ADAPTER_ANY_BUS; returns the one given
 * @reserved: must be 0
 */
struct pipchip_adapter_create {
	__s32 bus;
	__u32 reserved;
};

/**
 * struct pipchip_adapter_bind - argument of PIPCHIP_ADAPTER_BIND
 * @chip: one of the six parts, such as "m65665"; it is bound at its own address
 * @registers: for a write-only chip, the values in force
 * @reserved: must be 0
 *
 * The driver adopts the chip's state and writes nothing. It does read, so
 * another thread must serve transfers during the call.
 */
struct pipchip_adapter_bind {
	char chip[16];
	__u8 registers[16];
	__u32 reserved[2];
};

#define PIPCHIP_ADAPTER_CREATE	_IOWR(0xb9, 0xe0, struct pipchip_adapter_create)
#define PIPCHIP_ADAPTER_BIND	_IOW(0xb9, 0xe1, struct pipchip_adapter_bind)

#define PIPCHIP_ADAPTER_READ	0x1
/*
 * An SMBus block read, always the last message. The first byte read is a count,
 * from 1 to 32, by which the message is longer than its length says.
 */
#define PIPCHIP_ADAPTER_COUNTED	0x2

/**
 * struct pipchip_adapter_message - a START, an address and bytes
 * @address: 7 bits
 * @flags: %PIPCHIP_ADAPTER_READ and %PIPCHIP_ADAPTER_COUNTED
 * @length: bytes to write or read
 */
struct pipchip_adapter_message {
	__u8 address;
	__u8 flags;
	__u16 length;
};

/**
 * struct pipchip_adapter_request - the start of what read() gives
 * @id: for the reply
 * @num_messages: so many &struct pipchip_adapter_message follow, and after them
 *	the bytes of all that are writes
 *
 * If the buffer is too small, read() fails with EMSGSIZE and the request stays.
 */
struct pipchip_adapter_request {
	__u32 id;
	__u32 num_messages;
};

#define PIPCHIP_ADAPTER_MAX_REQUEST \
	(sizeof(struct pipchip_adapter_request) + PIPCHIP_ADAPTER_MAX_MESSAGES * \
	 (sizeof(struct pipchip_adapter_message) + PIPCHIP_ADAPTER_MAX_LENGTH))

enum pipchip_adapter_status {
	PIPCHIP_ADAPTER_DONE,
	PIPCHIP_ADAPTER_ADDRESS_NAK,	/* the transfer fails with ENXIO */
	PIPCHIP_ADAPTER_DATA_NAK,	/* EIO */
	PIPCHIP_ADAPTER_ARBITRATION,	/* EAGAIN */
	PIPCHIP_ADAPTER_BAD_COUNT,	/* EPROTO */
};

/**
 * struct pipchip_adapter_reply - the start of what write() takes
 * @id: the request's
 * @status: an &enum pipchip_adapter_status. After %PIPCHIP_ADAPTER_DONE follow
 *	the bytes of all messages that are reads; after the others, nothing.
 *
 * write() fails with ESTALE if the transfer has timed out, and with EINVAL if
 * the reply does not fit it; the transfer then waits on for a proper one.
 */
struct pipchip_adapter_reply {
	__u32 id;
	__u32 status;
};

#endif /* _UAPI_LINUX_PIPCHIP_ADAPTER_H */
