package dev.energymeters.release;

import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.plc4x.ModelInfo;
import dev.energymeters.simulator.Simulator;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.plc4x.java.api.PlcConnection;
import org.apache.plc4x.java.api.exceptions.PlcConnectionException;
import org.apache.plc4x.java.api.exceptions.PlcInvalidTagException;
import org.apache.plc4x.java.api.messages.PlcBrowseItem;
import org.apache.plc4x.java.api.metadata.OptionMetadata;
import org.apache.plc4x.java.api.metadata.PlcDriverMetadata;
import org.apache.plc4x.java.api.model.PlcTag;
import org.apache.plc4x.java.api.value.PlcValue;

/** The driver's options, models and tags, and the spellings that it takes. */
final class DriverSurface {

    private final EnergyMetersDriver driver = new EnergyMetersDriver();
    private final Offers offers;

    DriverSurface(Offers offers) {
        this.offers = offers;
    }

    static void addTags(String subject, List<PlcBrowseItem> items, Offers offers) {
        for (PlcBrowseItem item : items) {
            PlcValue unit = item.getOptions().get("unit");
            String type = item.getTag().getPlcValueType() + (unit == null ? "" : " " + unit.getString());
            offers.add(subject, item.isReadable() ? type : "written as " + type, item.getName());
            if (item.isReadable() && item.isWritable()) {
                offers.add(subject, "written as " + type, item.getName());
            }
        }
    }

    static List<PlcBrowseItem> browse(PlcConnection connection, String glob) {
        var request = connection.browseRequestBuilder().addQuery("tags", glob).build();
        return request.execute().join().getValues("tags");
    }

    void add(Simulator simulator, Path samples) throws Exception {
        addOptions();
        offers.add("tag metadata", "key of ERROR", EnergyMetersDriver.ERROR.getKey());
        offers.add("tag metadata", "key of DISCONTINUITY", EnergyMetersDriver.DISCONTINUITY.getKey());
        for (ModelInfo model : driver.models()) {
            offers.add("family " + model.family(), "model", model.name());
            addTags(model.name(), driver.browse(model.name(), "*"), offers);
        }
        try (PlcConnection connection = driver.getConnection(simulator.url(1))) {
            connection.connect();
            addTags("driver", browse(connection, "driver:*"), offers);
            addValueMetadata(connection);
        }
        Files.readAllLines(samples.resolve("connection-strings.txt")).forEach(this::addConnectionString);
        Files.readAllLines(samples.resolve("tag-addresses.txt")).forEach(this::addAddress);
    }

    private void addValueMetadata(PlcConnection connection) {
        var request = connection.readRequestBuilder().addTagAddress("tag", "ActiveEnergy");
        PlcValue value = request.build().execute().join().getPlcValue("tag");
        for (String key : value.getMetaDataNames()) {
            offers.add(
                    "value metadata",
                    "of ActiveEnergy",
                    key + "=" + value.getMetaData(key).getString());
        }
    }

    private void addOptions() {
        PlcDriverMetadata metadata = driver.getMetadata();
        offers.add("driver", "protocol", driver.getProtocolCode());
        offers.add(
                "driver",
                "default transport",
                metadata.getDefaultTransportCode().orElse("none"));
        offers.addAll("driver", "transport", metadata.getSupportedTransportCodes());
        metadata.getProtocolConfigurationOptionMetadata().ifPresent(options -> addOptions("", options));
        for (String transport : metadata.getSupportedTransportCodes()) {
            metadata.getTransportConfigurationOptionMetadata(transport)
                    .ifPresent(options -> addOptions(transport + ".", options));
        }
    }

    private void addOptions(String prefix, OptionMetadata options) {
        options.getOptions()
                .forEach(option -> offers.add(
                        "driver",
                        "option " + option.getType(),
                        prefix
                                + option.getKey()
                                + option.getDefaultValue()
                                        .map(value -> "=" + value)
                                        .orElse("")));
    }

    /** Asking for a connection only checks the string. */
    private void addConnectionString(String url) {
        try {
            driver.getConnection(url);
            offers.add("connection strings", "accepted", url);
        } catch (PlcConnectionException e) {
            System.err.println(url + ": " + e.getMessage());
        }
    }

    private void addAddress(String address) {
        try {
            PlcTag tag = driver.prepareTag(address);
            offers.add("tag addresses", tag.getPlcValueType().name(), address + " is " + tag.getAddressString());
        } catch (PlcInvalidTagException e) {
            System.err.println(address + ": " + e.getMessage());
        }
    }
}
