"""Coefficients that vary by area and time, with a Kalman filter and smoother."""
