using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Gomea.Dashboard.Access;
using Gomea.Dashboard.Hosting;
using Gomea.Optimization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Gomea.Dashboard.Tests.Access;

/// <summary>Nothing is started here, so nothing would listen even if a check failed.</summary>
public sealed class ListeningTests : IDisposable
{
    private readonly ScratchFolder data = new();

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData("--urls=http://0.0.0.0:0")]
    [InlineData("--urls=http://*:0")]
    [InlineData("--urls=http://lab.example:0")]
    [InlineData("--urls=http://127.0.0.1:0;http://[::]:0")]
    [InlineData("--urls=http://unix:/gomea.sock")]
    [InlineData("--Kestrel:Endpoints:Web:Url=http://+:0")]
    [InlineData("--Gomea:RequireSignIn=True")]
    public void Off_loopback_or_on_request_a_server_without_a_token_does_not_start(string setting) =>
        Assert.Contains("gomea token add NAME", Assert.Throws<InputException>(Builder(setting).AddAccess).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("--urls=")]
    [InlineData("--urls=http://localhost:5080;http://[::1]:0;http://127.0.0.2:0")]
    public void Loopback_needs_no_sign_in(string setting) => Assert.False(new Listening(Builder(setting).Configuration).NeedsSignIn);

    [Theory]
    [InlineData("--urls=5080", "is not an address")]
    [InlineData("--urls=http://127.0.0.1:99999", "is not an address")]
    [InlineData("--urls=https://127.0.0.1:0", "needs a certificate")]
    [InlineData("--Gomea:RequireSignIn=yes", "is true or false")]
    [InlineData("--Gomea:RequestsPerSecond=0", "is a whole number")]
    public void A_wrong_setting_is_named(string setting, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(Builder(setting).AddAccess).Message, StringComparison.Ordinal);

    [Fact]
    public void A_certificate_is_tried_with_its_key_before_the_server_starts()
    {
        using ECDsa key = ECDsa.Create(), other = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256).CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(1));
        var path = data.Write("certificate.pem", certificate.ExportCertificatePem());
        Listening With(string keyPath) => new(Builder("--urls=https://127.0.0.1:0", $"--Kestrel:Certificates:Default:Path={path}", $"--Kestrel:Certificates:Default:KeyPath={keyPath}").Configuration);

        Assert.Null(With(data.Write("key.pem", key.ExportPkcs8PrivateKeyPem())).Unencrypted);
        Assert.All(["", path, data["absent.pem"], data.Write("other.pem", other.ExportPkcs8PrivateKeyPem())], keyPath =>
            Assert.StartsWith($"Kestrel:Certificates:Default: '{path}' cannot be used.", Assert.Throws<InputException>(() => With(keyPath)).Message, StringComparison.Ordinal));
    }

    [Fact]
    public void Off_loopback_the_machines_name_its_addresses_and_the_listed_names_are_served()
    {
        var listening = new Listening(Builder("--urls=http://*:0;http://bound.example:0", "--AllowedHosts=*.lab.example").Configuration);

        Assert.All([Environment.MachineName, "192.0.2.7:5080", "[2001:db8::1]:5080", "bound.example", "gomea.lab.example", "localhost"], host => Assert.True(listening.AnswersTo(new HostString(host)), host));
        Assert.All(["other.example", "192.0.2.7.other.example", ""], host => Assert.False(listening.AnswersTo(new HostString(host)), host));
    }

    [Fact]
    public void The_data_folders_settings_lie_between_the_built_in_ones_and_the_command_line()
    {
        data.Write("appsettings.json", "\uFEFF{ // ours\n \"urls\": \"http://*:0\", \"Gomea\": { \"Data\": \"\", \"ConcurrentRuns\": 3, \"Threads\": 3, } }");
        var settings = Builder("--Gomea:Threads=2").Configuration;

        Assert.Equal(("3", "2", data.Root), (settings["Gomea:ConcurrentRuns"], settings["Gomea:Threads"], settings.DataFolder()));
        Assert.True(new Listening(settings).NeedsSignIn);
    }

    [Theory]
    [InlineData("{ \"Gomea\": ", "Line 1")]
    [InlineData("[]", "must be an object")]
    [InlineData("{ \"Gomea\": { \"Data\": \"elsewhere\" } }", "Use --data")]
    public void A_wrong_settings_file_is_named(string text, string cause)
    {
        var path = data.Write("appsettings.json", text);
        var message = Assert.Throws<InputException>(() => Builder()).Message;

        Assert.All([path, cause], part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    private WebApplicationBuilder Builder(params string[] settings) => DashboardHost.CreateBuilder([$"--Gomea:Data={data.Root}", .. settings]);
}
