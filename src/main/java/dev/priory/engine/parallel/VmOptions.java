package dev.priory.engine.parallel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** What the virtual machine was started with. */
public final class VmOptions {
    private VmOptions() {}

    /** One of HotSpot's options, or {@code otherwise} where this virtual machine has none of that name. */
    public static String get(String name, String otherwise) {
        try {
            var options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return options == null ? otherwise : options.getVMOption(name).getValue();
        } catch (IllegalArgumentException unknownToThisVm) {
            return otherwise;
        }
    }
}
