"""What the charts share: axes, legends, rows, images, hover and controls."""
