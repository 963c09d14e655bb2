package dev.priory.catalog.sbml;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.UnsupportedEncodingException;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/** Parses an SBML file within limits, without its notes and annotations. It reads nothing but the bytes it is given. */
final class Xml extends DefaultHandler2 {
    /** Some tools write a sum of n terms n levels deep. */
    static final int MOST_LEVELS = 400;

    private static final int MOST_ELEMENTS = 200_000;
    private static final Set<String> SKIPPED = Set.of("notes", "annotation", "annotation-xml", "message");

    /** The text is what stands directly in the element, with a {@link #SEPARATOR} for each child. */
    record Element(
            String namespace,
            String name,
            Map<String, String> attributes,
            List<Element> children,
            StringBuilder text,
            int line) {
        static final String SEPARATOR = "\0";

        String attribute(String key) {
            return attributes.getOrDefault(key, "");
        }

        String location() {
            return "line " + line;
        }

        InvalidInputException refuse(String message) {
            return new InvalidInputException(location(), message);
        }
    }

    /** The namespaces are those declared outside of notes and annotations. A package is not used by its flag {@code required}. */
    record Document(Element root, Set<String> namespaces, Set<String> usedNamespaces) {}

    private final Deque<Element> open = new ArrayDeque<>();
    private final List<String> justDeclared = new ArrayList<>();
    private final Set<String> namespaces = new LinkedHashSet<>();
    private final Set<String> usedNamespaces = new LinkedHashSet<>();
    private @Nullable Locator locator;
    private @Nullable Element root;
    private int skippedLevels;
    private int elements;

    private Xml() {}

    static Document parse(byte[] file) {
        var handler = new Xml();
        try {
            parser(handler).parse(source(file), handler);
        } catch (SAXParseException e) {
            throw ApiException.malformed(
                    "line " + e.getLineNumber() + ", column " + e.getColumnNumber(),
                    "this is not valid XML: " + e.getMessage());
        } catch (UnsupportedEncodingException e) {
            throw ApiException.malformed("line 1", "the file declares an unknown encoding; save it as UTF-8");
        } catch (SAXException | IOException e) {
            throw ApiException.malformed("", "this is not XML in the encoding that it declares; save it as UTF-8");
        }
        return new Document(Objects.requireNonNull(handler.root), handler.namespaces, handler.usedNamespaces);
    }

    /** An editor that saves with a byte-order mark leaves the declared encoding as it was, so the mark decides. */
    private static InputSource source(byte[] file) throws CharacterCodingException {
        boolean marked = file.length > 0 && Byte.toUnsignedInt(file[0]) >= 0xEF;
        return marked
                ? new InputSource(new StringReader(Text.decode(file)))
                : new InputSource(new ByteArrayInputStream(file));
    }

    /** The JDK's own parser, whichever others the class path offers. */
    private static SAXParser parser(Xml handler) {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            SAXParser parser = factory.newSAXParser();
            parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
            parser.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
            parser.setProperty("http://xml.org/sax/properties/lexical-handler", handler);
            // These defaults differ between JDKs. Depth is counted here, and without a DTD no entity can grow.
            for (String limit : List.of("maxElementDepth", "totalEntitySizeLimit", "maxGeneralEntitySizeLimit")) {
                parser.setProperty("jdk.xml." + limit, "0");
            }
            return parser;
        } catch (ParserConfigurationException | SAXException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void setDocumentLocator(Locator documentLocator) {
        locator = documentLocator;
    }

    @Override
    public void startDTD(String name, @Nullable String publicId, @Nullable String systemId) {
        throw refuse("a DOCTYPE is not allowed: no DTD or entity is read, and SBML needs none. Remove it");
    }

    @Override
    public void startPrefixMapping(String prefix, String uri) {
        justDeclared.add(uri);
    }

    @Override
    public void startElement(String uri, String name, String qualifiedName, Attributes attributes) {
        if (open.size() + skippedLevels >= MOST_LEVELS) {
            throw refuse("the file is nested more than " + MOST_LEVELS + " levels deep");
        }
        if (skippedLevels > 0 || (SKIPPED.contains(name) && !open.isEmpty())) {
            skippedLevels++;
        } else {
            namespaces.addAll(justDeclared);
            keep(uri, name, attributes);
        }
        justDeclared.clear();
    }

    private void keep(String uri, String name, Attributes attributes) {
        if (++elements > MOST_ELEMENTS) {
            throw refuse("the model is too large: it has more than " + MOST_ELEMENTS + " elements");
        }
        var own = new LinkedHashMap<String, String>();
        for (int i = 0; i < attributes.getLength(); i++) {
            if (attributes.getURI(i).isEmpty() || attributes.getURI(i).equals(uri)) {
                own.put(attributes.getLocalName(i), attributes.getValue(i).strip());
            } else if (!(open.isEmpty() && attributes.getLocalName(i).equals("required"))) {
                usedNamespaces.add(attributes.getURI(i));
            }
        }
        usedNamespaces.add(uri);
        var element = new Element(uri, name, own, new ArrayList<>(), new StringBuilder(), line());
        if (open.isEmpty()) {
            root = element;
        } else {
            open.element().children().add(element);
            open.element().text().append(Element.SEPARATOR);
        }
        open.push(element);
    }

    @Override
    public void characters(char[] text, int start, int length) {
        if (skippedLevels == 0) {
            open.element().text().append(text, start, length);
        }
    }

    @Override
    public void endElement(String uri, String name, String qualifiedName) {
        if (skippedLevels > 0) {
            skippedLevels--;
        } else {
            open.pop();
        }
    }

    private int line() {
        return Objects.requireNonNull(locator).getLineNumber();
    }

    private InvalidInputException refuse(String message) {
        return new InvalidInputException("line " + line(), message);
    }
}
