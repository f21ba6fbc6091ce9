/** The SQLite file of {@code poll --history}. The module's README has its format. */
package dev.energymeters.consumption.internal.history;
