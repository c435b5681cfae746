/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Controls and initialisation as register accesses. The drivers and libpipchip
 * both use these, so they put the same bytes on the bus in the same order.
 */
#ifndef PIPCHIP_TABLES_ACCESS_H
#define PIPCHIP_TABLES_ACCESS_H

#include <linux/errno.h>
#include <pipchip/tables/field.h>

/**
 * struct pipchip_io - a way to a chip's registers; 0 or a negative errno result
 * @context: passed to the functions
 * @read: reads @count registers
 * @update: writes the @mask bits of a register and keeps the others. It always
 *	writes, and need not read if @mask is 0xff.
 */
struct pipchip_io {
	void *context;
	int (*read)(void *context, __u8 reg, __u8 *bytes, unsigned int count);
	int (*update)(void *context, __u8 reg, __u8 mask, __u8 bits);
};

static inline int pipchip_read_field(const struct pipchip_io *io,
				     const struct pipchip_field *field, int *raw)
{
	__u8 bytes[2] = { 0, 0 };
	int ret = io->read(io->context, field->reg, bytes, pipchip_bytes(field));

	*raw = pipchip_extract(field, bytes);
	return ret;
}

static inline int pipchip_write_field(const struct pipchip_io *io,
				      const struct pipchip_field *field, int raw)
{
	return io->update(io->context, field->reg, pipchip_mask(field),
			  (__u8)(raw << field->shift));
}

static inline int pipchip_get(const struct pipchip_chip *chip,
			      const struct pipchip_io *io, __u32 id, int *value)
{
	const struct pipchip_field *field = pipchip_find_field(chip, id);
	int raw, ret;

	if (!field)
		return -EINVAL;
	ret = pipchip_read_field(io, field, &raw);
	*value = pipchip_decode(field, raw);
	return ret;
}

/* No field lies behind more gates than this. */
#define PIPCHIP_MAX_GATES 2

/* The gates of a field, outermost first. Returns their number. */
static inline int pipchip_gates(const struct pipchip_chip *chip,
				const struct pipchip_field *field,
				const struct pipchip_field **gates)
{
	const struct pipchip_field *inner = pipchip_find_field(chip, field->gate);
	int count = 0;

	if (inner && inner->gate)
		gates[count++] = pipchip_find_field(chip, inner->gate);
	if (inner)
		gates[count++] = inner;
	return count;
}

/*
 * Writes a group's members, a register at a time. A closed gate in front of
 * them is opened for the writes and closed again, so that they hold whenever it
 * is opened. The gated members of a group all have the same gates.
 */
static inline int pipchip_set_group(const struct pipchip_chip *chip,
				    const struct pipchip_io *io,
				    const struct pipchip_group *group, int value)
{
	const struct pipchip_field *gates[PIPCHIP_MAX_GATES] = { NULL, NULL };
	int was_open[PIPCHIP_MAX_GATES] = { 1, 1 };
	__u8 masks[PIPCHIP_REGISTERS] = { 0 };
	__u8 bits[PIPCHIP_REGISTERS] = { 0 };
	int num_gates = 0, ret = 0, i;
	const __u32 *id;

	for (id = group->members; *id; id++) {
		const struct pipchip_field *field = pipchip_find_field(chip, *id);

		masks[field->reg] |= pipchip_mask(field);
		pipchip_insert(field, bits,
			       group->by_size ? field->reference[value] :
						pipchip_encode(field, value));
		if (field->gate)
			num_gates = pipchip_gates(chip, field, gates);
	}

	for (i = 0; i < num_gates && !ret; i++) {
		int raw;

		ret = pipchip_read_field(io, gates[i], &raw);
		if (!ret && !raw) {
			was_open[i] = 0;
			ret = pipchip_write_field(io, gates[i], 1);
		}
	}
	for (i = 0; i < PIPCHIP_REGISTERS && !ret; i++)
		if (masks[i])
			ret = io->update(io->context, (__u8)i, masks[i], bits[i]);
	for (i = num_gates - 1; i >= 0; i--) {
		int closed = was_open[i] ? 0 : pipchip_write_field(io, gates[i], 0);

		if (!ret)
			ret = closed;
	}
	return ret;
}

/* A control of one field changes that field alone, and not its gate. */
static inline int pipchip_set(const struct pipchip_chip *chip,
			      const struct pipchip_io *io, __u32 id, int value)
{
	const struct pipchip_group *group = pipchip_find_group(chip, id);
	const struct pipchip_field *field = pipchip_find_field(chip, id);
	int raw;

	if (!field)
		return -EINVAL;
	if (!pipchip_writable(field))
		return -EACCES;
	raw = pipchip_encode(field, value);
	if (raw < 0)
		return -ERANGE;
	if (group)
		return pipchip_set_group(chip, io, group, value);
	return pipchip_write_field(io, field, raw);
}

/*
 * Writes an image of the writable registers, with every gate open while the
 * registers behind it are written.
 */
static inline int pipchip_write_image(const struct pipchip_chip *chip,
				      const struct pipchip_io *io,
				      const __u8 *image)
{
	bool outer_gate[PIPCHIP_REGISTERS] = { false };
	const struct pipchip_field *field;
	__u8 opened[PIPCHIP_REGISTERS];
	int reg, pass, ret = 0;

	for (reg = 0; reg < PIPCHIP_REGISTERS; reg++)
		opened[reg] = image[reg];
	pipchip_for_each_field(field, chip) {
		const struct pipchip_field *gate = pipchip_find_field(chip, field->gate);

		if (!gate)
			continue;
		pipchip_insert(gate, opened, 1);
		if (!gate->gate)
			outer_gate[gate->reg] = true;
	}

	/* An inner gate has a lower address than what it guards. */
	for (pass = 0; pass < 2; pass++)
		for (reg = 0; reg < PIPCHIP_REGISTERS && !ret; reg++)
			if (pipchip_writable_mask(chip, reg) && outer_gate[reg] == !pass)
				ret = io->update(io->context, (__u8)reg, 0xff, opened[reg]);
	for (pass = 0; pass < 2; pass++)
		for (reg = 0; reg < PIPCHIP_REGISTERS && !ret; reg++)
			if (opened[reg] != image[reg] && outer_gate[reg] == !!pass)
				ret = io->update(io->context, (__u8)reg, 0xff, image[reg]);
	return ret;
}

/*
 * Brings a PIP chip to an image: the registers with the inset off, the colour
 * decoder's 0-1-0 reset, and last the inset, if the image has it on.
 */
static inline int pipchip_start(const struct pipchip_chip *chip,
				const struct pipchip_io *io, const __u8 *image)
{
	const struct pipchip_field *display =
		pipchip_find_field(chip, V4L2_CID_PIPCHIP_PIP_ENABLE);
	const struct pipchip_field *reset =
		pipchip_find_field(chip, V4L2_CID_PIPCHIP_DECODER_RESET);
	__u8 dark[PIPCHIP_REGISTERS];
	int reg, ret;

	for (reg = 0; reg < PIPCHIP_REGISTERS; reg++)
		dark[reg] = image[reg];
	pipchip_insert(display, dark, 0);
	pipchip_insert(reset, dark, 0);

	ret = pipchip_write_image(chip, io, dark);
	if (!ret)
		ret = io->update(io->context, reset->reg, 0xff,
				 dark[reset->reg] | pipchip_mask(reset));
	if (!ret)
		ret = io->update(io->context, reset->reg, 0xff, image[reset->reg]);
	if (!ret && dark[display->reg] != image[display->reg])
		ret = io->update(io->context, display->reg, 0xff, image[display->reg]);
	return ret;
}

/*
 * Writes the reference settings. On a pre-amp that leaves out the registers
 * whose reference is their reset value, which are the D/A outputs.
 */
static inline int pipchip_init(const struct pipchip_chip *chip,
			       const struct pipchip_io *io,
			       enum pipchip_size size, bool show_inset)
{
	__u8 image[PIPCHIP_REGISTERS], reset[PIPCHIP_REGISTERS];
	int reg, ret = 0;

	pipchip_fill_image(chip, size, image);
	if (chip->kind == PIPCHIP_PIP) {
		pipchip_insert(pipchip_find_field(chip, V4L2_CID_PIPCHIP_PIP_ENABLE),
			       image, show_inset);
		return pipchip_start(chip, io, image);
	}

	pipchip_fill_image(chip, PIPCHIP_POWER_ON, reset);
	for (reg = 0; reg < PIPCHIP_REGISTERS && !ret; reg++)
		if (image[reg] != reset[reg])
			ret = io->update(io->context, (__u8)reg, 0xff, image[reg]);
	return ret;
}

#endif /* PIPCHIP_TABLES_ACCESS_H */
