// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/polled: an i.MX UART for the guest's shell. QEMU does not model the
 * UART's idle detection, so the driver in Linux 6.12 takes any input
 * for a flood and resets the port.
 */

#include <linux/delay.h>
#include <linux/fs.h>
#include <linux/io.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#define URXD		0x00
#define URXD_CHARRDY	BIT(15)
#define UTXD		0x40
#define UCR2		0x84
#define UCR2_RUN	GENMASK(2, 0)

static unsigned int address;
module_param(address, uint, 0);

static void __iomem *base;

static ssize_t polled_read(struct file *file, char __user *buffer, size_t size, loff_t *at)
{
	u32 word;

	while (!((word = readl(base + URXD)) & URXD_CHARRDY))
		usleep_range(200, 300);

	return put_user((char)word, buffer) ?: 1;
}

static ssize_t polled_write(struct file *file, const char __user *buffer, size_t size, loff_t *at)
{
	for (size_t i = 0; i < size; i++) {
		char c;

		if (get_user(c, buffer + i))
			return -EFAULT;
		writel(c, base + UTXD);
	}

	return size;
}

static const struct file_operations polled_fops = {
	.owner = THIS_MODULE,
	.read = polled_read,
	.write = polled_write,
};

static struct miscdevice polled_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "polled",
	.fops = &polled_fops,
};

static int __init polled_init(void)
{
	base = ioremap(address, PAGE_SIZE);
	if (!base)
		return -ENOMEM;

	writel(UCR2_RUN, base + UCR2);
	return misc_register(&polled_device);
}
module_init(polled_init);

MODULE_DESCRIPTION("Polled i.MX UART, for the QEMU tests");
MODULE_LICENSE("GPL");
