// SPDX-License-Identifier: GPL-2.0-only
/*
 * A V4L2 and media device for one chip, on a machine where no capture hardware
 * would give it device nodes.
 */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <media/media-device.h>
#include <media/v4l2-device.h>

#include "bridge.h"
#include "bridge-vbi.h"
#include "compat.h"
#include "core.h"

static bool standalone = true;
module_param(standalone, bool, 0644);
MODULE_PARM_DESC(standalone, "Give nodes to chips that no host bridge has claimed (default: Y)");

struct pipchip_bridge {
	struct v4l2_device v4l2_dev;
	struct media_device mdev;
	struct v4l2_async_notifier notifier;
	struct pipchip_device *pip;
	struct pipchip_vbi vbi;

	struct mutex open_lock; /* keeps opens of the sub-device node and its removal apart */
	struct v4l2_file_operations subdev_fops;
	int (*subdev_open)(struct file *file);
};

static struct pipchip_bridge *to_bridge(struct v4l2_device *v4l2_dev)
{
	return container_of(v4l2_dev, struct pipchip_bridge, v4l2_dev);
}

/*
 * The core's open follows sd->v4l2_dev, which unregistering clears with no lock
 * held. These chips come and go with a simulator, so that race is a real one.
 */
static int pipchip_bridge_open(struct file *file)
{
	struct video_device *node = video_devdata(file);
	struct pipchip_bridge *bridge = to_bridge(node->v4l2_dev);
	int ret;

	mutex_lock(&bridge->open_lock);
	ret = video_is_registered(node) ? bridge->subdev_open(file) : -ENODEV;
	mutex_unlock(&bridge->open_lock);
	return ret;
}

static void pipchip_bridge_guard_open(struct pipchip_bridge *bridge, struct video_device *node)
{
	bridge->subdev_open = node->fops->open;
	bridge->subdev_fops = *node->fops;
	bridge->subdev_fops.open = pipchip_bridge_open;
	/* The node is live: publish the copy only when it is whole. */
	smp_store_release(&node->fops, &bridge->subdev_fops);
}

static int pipchip_bridge_register_nodes(struct pipchip_bridge *bridge)
{
	struct pipchip_device *pip = bridge->pip;
	int ret;

	ret = v4l2_device_register_subdev_nodes(&bridge->v4l2_dev);
	if (ret)
		return ret;
	if (pip->sd.devnode)
		pipchip_bridge_guard_open(bridge, pip->sd.devnode);

	if (pipchip_has(pip, V4L2_CID_PIPCHIP_FIELD1_DATA)) {
		ret = pipchip_vbi_register(&bridge->vbi, pip);
		if (ret)
			return ret;
	}
	return media_device_register(&bridge->mdev);
}

static int pipchip_bridge_claim(struct pipchip_bridge *bridge, struct i2c_client *client)
{
	struct v4l2_async_connection *connection;
	int ret;

	connection = v4l2_async_nf_add_i2c(&bridge->notifier, i2c_adapter_id(client->adapter),
					   client->addr, struct v4l2_async_connection);
	if (IS_ERR(connection))
		return PTR_ERR(connection);

	/* The sub-device is waiting, so this binds it at once. */
	ret = pipchip_nf_register(&bridge->notifier, &bridge->v4l2_dev);
	if (ret)
		return ret;
	return bridge->pip->sd.v4l2_dev == &bridge->v4l2_dev ? 0 : -EBUSY;
}

/* Runs when the last node is closed, which may be long after unbind. */
static void pipchip_bridge_release(struct v4l2_device *v4l2_dev)
{
	struct pipchip_bridge *bridge = to_bridge(v4l2_dev);

	media_device_cleanup(&bridge->mdev);
	mutex_destroy(&bridge->open_lock);
	pipchip_device_put(bridge->pip);
	kfree(bridge);
}

/*
 * A node's last close edits the media graph with no lock held, so the nodes are
 * pinned until the graph is gone.
 */
static struct device *pipchip_bridge_pin(struct video_device *node)
{
	return node && video_is_registered(node) ? get_device(&node->dev) : NULL;
}

static void pipchip_bridge_destroy(void *data)
{
	struct pipchip_bridge *bridge = data;
	struct v4l2_subdev *sd = &bridge->pip->sd;
	struct video_device *node = sd->v4l2_dev == &bridge->v4l2_dev ? sd->devnode : NULL;
	struct device *subdev_pin = pipchip_bridge_pin(node);
	struct device *vbi_pin = pipchip_bridge_pin(&bridge->vbi.vdev);

	mutex_lock(&bridge->open_lock);
	video_unregister_device(node);
	mutex_unlock(&bridge->open_lock);
	pipchip_vbi_unregister(&bridge->vbi);

	v4l2_async_nf_unregister(&bridge->notifier);
	v4l2_async_nf_cleanup(&bridge->notifier);
	media_device_unregister(&bridge->mdev);
	v4l2_device_unregister(&bridge->v4l2_dev);

	put_device(vbi_pin);
	put_device(subdev_pin);
	v4l2_device_put(&bridge->v4l2_dev);
}

static int pipchip_bridge_create(struct pipchip_device *pip)
{
	struct i2c_client *client = v4l2_get_subdevdata(&pip->sd);
	struct pipchip_bridge *bridge;
	int ret;

	bridge = kzalloc(sizeof(*bridge), GFP_KERNEL);
	if (!bridge)
		return -ENOMEM;

	ret = v4l2_device_register(&client->dev, &bridge->v4l2_dev);
	if (ret) {
		kfree(bridge);
		return ret;
	}

	kref_get(&pip->ref);
	bridge->pip = pip;
	mutex_init(&bridge->open_lock);
	bridge->mdev.dev = &client->dev;
	strscpy(bridge->mdev.driver_name, client->dev.driver->name,
		sizeof(bridge->mdev.driver_name));
	strscpy(bridge->mdev.model, pip->chip->name, sizeof(bridge->mdev.model));
	snprintf(bridge->mdev.bus_info, sizeof(bridge->mdev.bus_info), "I2C:%s",
		 dev_name(&client->dev));
	media_device_init(&bridge->mdev);
	bridge->v4l2_dev.mdev = &bridge->mdev;
	bridge->v4l2_dev.release = pipchip_bridge_release;
	pipchip_nf_init(&bridge->notifier, &bridge->v4l2_dev);

	ret = devm_add_action_or_reset(&client->dev, pipchip_bridge_destroy, bridge);
	if (!ret)
		ret = pipchip_bridge_claim(bridge, client);
	return ret ?: pipchip_bridge_register_nodes(bridge);
}

/* A host has bound the chip already, or firmware links it to one that will. */
static bool pipchip_has_host(struct v4l2_subdev *sd)
{
	struct fwnode_handle *endpoint;

	if (sd->v4l2_dev)
		return true;
	endpoint = fwnode_graph_get_next_endpoint(sd->fwnode, NULL);
	fwnode_handle_put(endpoint);
	return endpoint;
}

static void pipchip_unregister_subdev(void *sd)
{
	v4l2_async_unregister_subdev(sd);
}

int devm_pipchip_bridge_attach(struct pipchip_device *pip)
{
	int ret = devm_add_action_or_reset(pip->sd.dev, pipchip_unregister_subdev, &pip->sd);

	if (ret || !standalone || pipchip_has_host(&pip->sd))
		return ret;
	return pipchip_bridge_create(pip);
}
EXPORT_SYMBOL_GPL(devm_pipchip_bridge_attach);

MODULE_DESCRIPTION("Device nodes for M656xx and M6131x chips with no host bridge");
MODULE_AUTHOR("The pipchip developers");
MODULE_LICENSE("GPL");
