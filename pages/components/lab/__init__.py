"""The views of the order-dependence lab."""
