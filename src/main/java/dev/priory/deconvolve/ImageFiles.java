package dev.priory.deconvolve;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Iterator;
import java.util.UUID;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.FileImageOutputStream;
import org.w3c.dom.NodeList;

/** Reads and writes images. The message of each failure is for the user. */
final class ImageFiles {
    private static final String PNG = "javax_imageio_png_1.0";
    private static final String SOFTWARE = "Priory deconvolve";

    /** The channels before and after, and what a step holds at once, with room for the collector. */
    private static final long BYTES_PER_PIXEL = 24 * Double.BYTES;

    private interface Reading<T> {
        T from(ImageReader reader) throws IOException;
    }

    private ImageFiles() {}

    static Picture read(Path file) throws IOException {
        return open(file, reader -> {
            requireRoom(reader.getWidth(0), reader.getHeight(0));
            return Picture.of(reader.read(0));
        });
    }

    static void requireRoom(long width, long height) throws IOException {
        if (width * height
                > Math.min(Integer.MAX_VALUE / 4, Runtime.getRuntime().maxMemory() / BYTES_PER_PIXEL)) {
            throw new IOException(width + " x " + height
                    + " pixels need more memory than Java has; crop the image, or raise -Xmx in JAVA_OPTS");
        }
    }

    /** Whether {@link #write} made this file. */
    static boolean isResult(Path file) {
        try {
            return open(file, reader -> {
                NodeList texts =
                        ((IIOMetadataNode) reader.getImageMetadata(0).getAsTree(PNG)).getElementsByTagName("tEXtEntry");
                return texts.getLength() == 1
                        && ((IIOMetadataNode) texts.item(0))
                                .getAttribute("value")
                                .equals(SOFTWARE);
            });
        } catch (IOException notPng) {
            return false;
        }
    }

    /** The file is replaced whole or not at all. */
    static void write(Picture picture, Path file) throws IOException {
        BufferedImage image = picture.toImage();
        ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
        IIOMetadata metadata = writer.getDefaultImageMetadata(ImageTypeSpecifier.createFromRenderedImage(image), null);
        var entry = new IIOMetadataNode("tEXtEntry");
        entry.setAttribute("keyword", "Software");
        entry.setAttribute("value", SOFTWARE);
        var root = new IIOMetadataNode(PNG);
        root.appendChild(new IIOMetadataNode("tEXt")).appendChild(entry);
        metadata.mergeTree(PNG, root);
        Path draft = file.resolveSibling("." + UUID.randomUUID() + ".png");
        try {
            try (var stream = new FileImageOutputStream(draft.toFile())) {
                writer.setOutput(stream);
                writer.write(new IIOImage(image, null, metadata));
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new IOException("cannot write " + file + ": " + e.getMessage(), e);
        } finally {
            writer.dispose();
            Files.deleteIfExists(draft);
        }
    }

    private static <T> T open(Path file, Reading<T> reading) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException("there is no file " + file);
        }
        try (var stream = new FileImageInputStream(file.toFile())) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(stream);
            if (!readers.hasNext()) {
                throw new IOException("it is not a PNG, JPEG, TIFF, BMP or GIF image");
            }
            ImageReader reader = readers.next();
            try {
                reader.setInput(stream);
                return reading.from(reader);
            } finally {
                reader.dispose();
            }
        } catch (IOException | RuntimeException e) {
            // The JDK's readers meet a damaged file with exceptions of many kinds.
            boolean explained = e instanceof IOException && e.getCause() == null && e.getMessage() != null;
            throw new IOException(
                    "cannot read " + file + ": " + (explained ? e.getMessage() : "it is damaged or cut short"), e);
        }
    }
}
