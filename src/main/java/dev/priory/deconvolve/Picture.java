package dev.priory.deconvolve;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An image's stored values, from 0 to 1, with no conversion of colours.
 *
 * @param colours grey, or red, green and blue
 * @param deep whether it has 16 bits, and not 8
 */
record Picture(List<Plane> colours, @Nullable Plane alpha, boolean deep) {
    static Picture of(BufferedImage image) throws IOException {
        image.coerceData(false);
        ColorModel model = image.getColorModel();
        int width = image.getWidth();
        int height = image.getHeight();
        if (model instanceof IndexColorModel palette) {
            return ofPalette(palette, width, height, image.getRGB(0, 0, width, height, null, 0, width));
        }
        int space = model.getColorSpace().getType();
        int bits = Arrays.stream(model.getComponentSize()).max().orElseThrow();
        if ((space != ColorSpace.TYPE_GRAY && space != ColorSpace.TYPE_RGB)
                || bits > 16
                || model.getTransferType() == DataBuffer.TYPE_SHORT) {
            throw new IOException("only grey and RGB images with up to 16 unsigned bits are supported");
        }
        var bands = new ArrayList<Plane>();
        for (int band = 0; band < model.getNumComponents(); band++) {
            double white = (1 << model.getComponentSize(band)) - 1;
            double[] samples = image.getRaster().getSamples(0, 0, width, height, band, new double[width * height]);
            Arrays.setAll(samples, i -> samples[i] / white);
            bands.add(new Plane(width, height, samples));
        }
        int colours = model.getNumColorComponents();
        return new Picture(bands.subList(0, colours), model.hasAlpha() ? bands.get(colours) : null, bits > 8);
    }

    private static Picture ofPalette(IndexColorModel palette, int width, int height, int[] argb) {
        List<Plane> bands = IntStream.of(16, 8, 0, 24)
                .mapToObj(shift -> new Plane(
                        width,
                        height,
                        Arrays.stream(argb)
                                .mapToDouble(pixel -> (pixel >> shift & 255) / 255.0)
                                .toArray()))
                .toList();
        boolean grey = Arrays.stream(argb).allMatch(pixel -> (pixel & 0xFFFFFF) == (pixel & 255) * 0x010101);
        return new Picture(bands.subList(0, grey ? 1 : 3), palette.hasAlpha() ? bands.get(3) : null, false);
    }

    int width() {
        return colours.get(0).width();
    }

    int height() {
        return colours.get(0).height();
    }

    Plane opacity() {
        return alpha == null ? Plane.filled(width(), height(), 1) : alpha;
    }

    /** The mean of the colours. */
    Plane grey() {
        double[] mean = new double[width() * height()];
        colours.forEach(colour -> Arrays.setAll(mean, i -> mean[i] + colour.values()[i] / colours.size()));
        return new Plane(width(), height(), mean);
    }

    /** What is brighter than white becomes white. */
    BufferedImage toImage() {
        var model = new ComponentColorModel(
                ColorSpace.getInstance(colours.size() == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
                alpha != null,
                false,
                alpha == null ? Transparency.OPAQUE : Transparency.TRANSLUCENT,
                deep ? DataBuffer.TYPE_USHORT : DataBuffer.TYPE_BYTE);
        WritableRaster raster = model.createCompatibleWritableRaster(width(), height());
        int white = deep ? 65_535 : 255;
        for (int band = 0; band < model.getNumComponents(); band++) {
            Plane plane = band < colours.size() ? colours.get(band) : opacity();
            int[] samples = Arrays.stream(plane.values())
                    .mapToInt(value -> (int) Math.round(Math.min(1, value) * white))
                    .toArray();
            raster.setSamples(0, 0, width(), height(), band, samples);
        }
        return new BufferedImage(model, raster, false, null);
    }
}
