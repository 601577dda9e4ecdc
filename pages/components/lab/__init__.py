"""The views of the order-dependence lab, which the lessons use too."""
