using System.Globalization;

namespace Gomea.Dashboard.Components.Common;

/// <summary>Writes moments in the time zone of the browser, which need not be the server's.</summary>
internal sealed class BrowserClock(TimeProvider time)
{
    private TimeZoneInfo zone = time.LocalTimeZone;

    public void UseZone(string id) => zone = TimeZoneInfo.TryFindSystemTimeZoneById(id, out var found) ? found : zone;

    public string Write(DateTime? utc)
    {
        if (utc is null)
        {
            return Display.Nothing;
        }

        var moment = TimeZoneInfo.ConvertTimeFromUtc(DateTime.SpecifyKind(utc.Value, DateTimeKind.Utc), zone);
        var now = TimeZoneInfo.ConvertTime(time.GetUtcNow(), zone);
        var format = moment.Date == now.Date ? "'Today' HH:mm" : moment.Year == now.Year ? "d MMM HH:mm" : "d MMM yyyy";
        return moment.ToString(format, CultureInfo.InvariantCulture);
    }
}
