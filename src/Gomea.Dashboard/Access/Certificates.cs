using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Gomea.Optimization;

namespace Gomea.Dashboard.Access;

/// <summary>Tries the certificates before Kestrel does, whose errors name neither the setting nor the file.</summary>
internal static class Certificates
{
    private const string DefaultKey = "Kestrel:Certificates:Default";

    public static void Check(IConfiguration settings, BindingAddress secure)
    {
        var endpoints = settings.GetSection("Kestrel:Endpoints").GetChildren();
        if (!settings.GetSection(DefaultKey).Exists() && !endpoints.Any(endpoint => endpoint.GetSection("Certificate").Exists() || endpoint.GetSection("Sni").Exists()))
        {
            throw new InputException($"{secure} needs a certificate. Set {DefaultKey}:Path and KeyPath to the full paths of its PEM files.");
        }

        foreach (var certificate in endpoints.Select(endpoint => endpoint.GetSection("Certificate")).Append(settings.GetSection(DefaultKey)))
        {
            if (certificate["Path"] is { Length: > 0 } path && FaultOf(path, certificate["KeyPath"], certificate["Password"]) is { } fault)
            {
                throw new InputException($"{certificate.Path}: '{path}' cannot be used. {fault} Give the full paths of PEM files as Path and KeyPath, or of a PFX file as Path with its Password.");
            }
        }
    }

    private static string? FaultOf(string path, string? keyPath, string? password)
    {
        static string Full(string path) => Path.Combine(AppContext.BaseDirectory, path);
        try
        {
            using var certificate = string.IsNullOrEmpty(keyPath) ? X509CertificateLoader.LoadPkcs12(File.ReadAllBytes(Full(path)), password)
                : password is null ? X509Certificate2.CreateFromPemFile(Full(path), Full(keyPath))
                : X509Certificate2.CreateFromEncryptedPemFile(Full(path), password, Full(keyPath));
            return certificate.HasPrivateKey ? null : "It has no private key.";
        }
        catch (Exception exception) when (exception is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            return exception.Message;
        }
    }
}
