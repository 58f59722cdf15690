"""The spring-block chain: parameters, the stepping kernel and simulations built on it."""
