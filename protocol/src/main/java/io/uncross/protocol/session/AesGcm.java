package io.uncross.protocol.session;

import java.security.GeneralSecurityException;
import java.security.Provider;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.crypto.Cipher;

/**
 * Chooses who computes AES-GCM. The JDK does at first. The Amazon Corretto Crypto Provider allocates nothing, where the JDK
 * leaves a kilobyte for each batch, but it is slow to load and is optional. So it takes over once a connection has been busy, if it is on
 * the class path and its native library works on this machine. Both give the same bytes.
 */
public final class AesGcm {
    /** The value {@code jdk} keeps the native library from being loaded. */
    public static final String PROPERTY = "uncross.aes";

    private static final String TRANSFORMATION = "AES/GCM/NoPadding";
    private static final String NATIVE_PROVIDER = "com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider";
    private static final String RELEASE_STRATEGY = "com.amazon.corretto.crypto.provider.nativeContextReleaseStrategy";
    private static final AtomicBoolean LOAD_REQUESTED = new AtomicBoolean();

    private static volatile Provider provider = ofJdk();
    private static boolean loadTried;

    private AesGcm() {}

    /** The one that connections use now. */
    public static Provider provider() {
        return provider;
    }

    /** Changes to the native provider if it can, and tells whether that is in use. Only the first call takes time. */
    public static synchronized boolean loadNative() {
        if (!loadTried && !"jdk".equals(System.getProperty(PROPERTY))) {
            loadTried = true;
            LOAD_REQUESTED.set(true);
            tryNative();
        }
        return provider.getClass().getName().equals(NATIVE_PROVIDER);
    }

    private static void tryNative() {
        // To keep its native state from one batch to the next would save half a microsecond, but it then allocates.
        System.getProperties().putIfAbsent(RELEASE_STRATEGY, "EAGER");
        try {
            Provider loaded = (Provider)
                    Class.forName(NATIVE_PROVIDER).getField("INSTANCE").get(null);
            Cipher.getInstance(TRANSFORMATION, loaded); // It offers nothing if its library did not load.
            provider = loaded;
        } catch (ReflectiveOperationException | GeneralSecurityException | RuntimeException | LinkageError e) {
            System.getLogger(AesGcm.class.getName()).log(System.Logger.Level.DEBUG, "no native AES-GCM", e);
        }
    }

    static void loadNativeInBackground() {
        if (!LOAD_REQUESTED.getAndSet(true)) {
            Thread loader = new Thread(AesGcm::loadBeforeExit, "uncross-aes");
            loader.setDaemon(true);
            loader.start();
        }
    }

    static Cipher newCipher(Provider of) {
        try {
            return Cipher.getInstance(TRANSFORMATION, of);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(of.getName() + " lacks " + TRANSFORMATION, e);
        }
    }

    static Provider ofJdk() {
        try {
            return Cipher.getInstance(TRANSFORMATION).getProvider();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks " + TRANSFORMATION, e);
        }
    }

    /** The provider unpacks its library into a temporary file, which an exit in the middle would leave behind. */
    private static void loadBeforeExit() {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(AesGcm::loadNative));
        } catch (IllegalStateException exiting) {
            return;
        }
        loadNative();
    }
}
