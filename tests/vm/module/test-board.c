// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a real board would bring to a PIP chip at 0x12, for the tests: a GPIO on
 * its reset pin, and a host bridge that waits for it or for an absent camera.
 */

#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <media/v4l2-device.h>

#include "compat.h"

static int bus;
module_param(bus, int, 0444);
MODULE_PARM_DESC(bus, "The chip's I2C bus");

static bool claim;
module_param(claim, bool, 0444);
MODULE_PARM_DESC(claim, "The host waits for the chip, not for a camera");

static char levels[32];
module_param_string(levels, levels, sizeof(levels), 0444);
MODULE_PARM_DESC(levels, "The levels that the reset pin has been given");

static char client_name[16];
static struct platform_device *board;
static struct fwnode_handle *camera;
static struct v4l2_device host = { .name = "test-board" };
static struct v4l2_async_notifier notifier;

static void reset_set(struct gpio_chip *chip, unsigned int offset, int level)
{
	strlcat(levels, level ? "1" : "0", sizeof(levels));
}

static int reset_output(struct gpio_chip *chip, unsigned int offset, int level)
{
	reset_set(chip, offset, level);
	return 0;
}

static struct gpio_chip reset_chip = {
	.label = "test-board",
	.base = -1,
	.ngpio = 1,
	.direction_output = reset_output,
	.set = reset_set,
};

static struct gpiod_lookup_table reset_lookup = {
	.dev_id = client_name,
	.table = { GPIO_LOOKUP("test-board", 0, "reset", GPIO_ACTIVE_LOW), { } },
};

static int host_complete(struct v4l2_async_notifier *unused)
{
	return v4l2_device_register_subdev_nodes(&host);
}

static const struct v4l2_async_notifier_operations host_ops = {
	.complete = host_complete,
};

/* The guest's root file system is on a PCI device that would not survive a suspend. */
static void keep_pci_awake(void)
{
	struct pci_dev *pci = NULL;

	for_each_pci_dev(pci)
		dev_pm_syscore_device(&pci->dev, true);
}

/* Any failure is a fault of the test, and a warning fails that. */
static int __init test_board_init(void)
{
	keep_pci_awake();
	snprintf(client_name, sizeof(client_name), "%d-0012", bus);
	WARN_ON(gpiochip_add_data(&reset_chip, NULL));
	gpiod_add_lookup_table(&reset_lookup);

	board = platform_device_register_simple("test-board", PLATFORM_DEVID_NONE, NULL, 0);
	camera = fwnode_create_software_node(NULL, NULL);
	WARN_ON(v4l2_device_register(&board->dev, &host));
	pipchip_nf_init(&notifier, &host);
	notifier.ops = &host_ops;
	if (claim)
		v4l2_async_nf_add_i2c(&notifier, bus, 0x12, struct v4l2_async_connection);
	else
		v4l2_async_nf_add_fwnode(&notifier, camera, struct v4l2_async_connection);
	WARN_ON(pipchip_nf_register(&notifier, &host));
	return 0;
}
module_init(test_board_init);

static void __exit test_board_exit(void)
{
	v4l2_async_nf_unregister(&notifier);
	v4l2_async_nf_cleanup(&notifier);
	v4l2_device_unregister(&host);
	fwnode_remove_software_node(camera);
	platform_device_unregister(board);
	gpiod_remove_lookup_table(&reset_lookup);
	gpiochip_remove(&reset_chip);
}
module_exit(test_board_exit);

MODULE_DESCRIPTION("A reset GPIO and a host bridge for pipchip's tests");
MODULE_LICENSE("GPL");
