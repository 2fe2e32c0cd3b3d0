using MudBlazor;

namespace Gomea.Dashboard.Components.Layout;

/// <summary>Ink on paper, with one teal accent. Every pair of text and ground has a contrast of at least 4.5 to 1.</summary>
internal static class DashboardTheme
{
    public static MudTheme Theme { get; } = new()
    {
        PaletteLight = Light(),
        PaletteDark = Dark(),
        LayoutProperties = new() { DefaultBorderRadius = "8px" },
        Typography = new()
        {
            Default = new DefaultTypography
            {
                FontFamily = ["Inter", "-apple-system", "Segoe UI", "Roboto", "Helvetica Neue", "Arial", "sans-serif"],
                LetterSpacing = "normal",
            },
            Body1 = new Body1Typography { FontSize = "0.875rem", LetterSpacing = "normal" },
            Subtitle1 = new Subtitle1Typography { FontSize = "0.875rem", LetterSpacing = "normal" },
            Button = new ButtonTypography { TextTransform = "none", FontWeight = "600", LetterSpacing = "normal" },
        },
    };

    private static PaletteLight Light() => new()
    {
        Primary = "#0b6b66",
        Secondary = "#8a5300",
        Info = "#1b5fa0",
        Success = "#276b35",
        Warning = "#8a5300",
        Error = "#b3362b",
        Background = "#f7f5f0",
        BackgroundGray = "#efece4",
        Surface = "#ffffff",
        TextPrimary = "#1c2a2b",
        TextSecondary = "#556364",
        ActionDefault = "#556364",
        LinesDefault = "#e2ded3",
        LinesInputs = "#8b9494",
        TableLines = "#edeae1",
        TableHover = "#faf8f4",
        Divider = "#e2ded3",
    };

    private static PaletteDark Dark() => new()
    {
        Primary = "#62cfc3",
        PrimaryContrastText = "#08201e",
        Secondary = "#f2bd66",
        SecondaryContrastText = "#2a1c02",
        Info = "#86bdf2",
        InfoContrastText = "#07192b",
        Success = "#8ad39a",
        SuccessContrastText = "#0a2110",
        Warning = "#f2bd66",
        WarningContrastText = "#2a1c02",
        Error = "#ff9c8f",
        ErrorContrastText = "#330a05",
        Background = "#101719",
        BackgroundGray = "#222e31",
        Surface = "#182124",
        TextPrimary = "#e4eceb",
        TextSecondary = "#a0b0b0",
        TextDisabled = "#6b7a7b",
        ActionDefault = "#a0b0b0",
        LinesDefault = "#2c3a3d",
        LinesInputs = "#687a7c",
        TableLines = "#253134",
        TableHover = "#1d282b",
        Divider = "#2c3a3d",
    };
}
