using System.Globalization;

namespace Kermack.Reports.Figures;

/// <summary>The hues are from Okabe and Ito's and from Tol's palettes for colour-blind readers.</summary>
internal readonly record struct Colour(int Rgb)
{
    public static readonly Colour Blue = new(0x0072B2),
        Vermilion = new(0xD55E00),
        Green = new(0x009E73),
        Orange = new(0xE69F00);
    public static readonly Colour Purple = new(0xCC79A7),
        Sky = new(0x56B4E9),
        Indigo = new(0x332288),
        Wine = new(0x882255);
    public static readonly Colour Olive = new(0x999933);
    public static readonly Colour Ink = new(0x1F2328),
        Grey = new(0x667080),
        Silver = new(0xB4BBC4),
        White = new(0xFFFFFF);

    private static readonly Colour Night = new(0x181C23);

    private static readonly Colour[] Cycle = [Blue, Vermilion, Green, Purple, Orange, Indigo, Sky, Wine, Olive, Grey];

    /// <summary>Light to dark, so that the order survives in grey.</summary>
    private static readonly Colour[] Ramp = [new(0xFFFBDD), new(0xCDEBB5), new(0x82CDBB), new(0x4BAFC9), new(0x3F7FBF)];

    public string Hex => Rgb.ToString("x6", CultureInfo.InvariantCulture);

    /// <summary>Dark enough to read as small text on white.</summary>
    public Colour ForText => Channel(16) * 0.3 + Channel(8) * 0.59 + Channel(0) * 0.11 > 125 ? Towards(Ink, 0.3) : this;

    /// <summary>
    /// Its counterpart on a dark page. Lightness is turned over, so that white becomes the page and ink nearly white; hue is
    /// kept.
    /// </summary>
    public Colour OnDark
    {
        get
        {
            var self = this;
            double light = (Channel(16) * 0.3 + Channel(8) * 0.59 + Channel(0) * 0.11) / 255;
            double chroma =
                Math.Max(Channel(16), Math.Max(Channel(8), Channel(0))) - Math.Min(Channel(16), Math.Min(Channel(8), Channel(0)));
            double turned = double.Lerp(1 - light, 0.56, Math.Clamp((chroma - 40) / 90, 0, 0.85));
            int Turned(int shift) =>
                (int)
                    Math.Clamp(
                        Math.Round(double.Lerp(Night.Channel(shift), 255, turned) + self.Channel(shift) - 255 * light),
                        0,
                        255
                    ) << shift;
            return new Colour(Turned(16) | Turned(8) | Turned(0));
        }
    }

    /// <summary>For things with no colour of their own, in turn.</summary>
    public static Colour Nth(int index) => Cycle[index % Cycle.Length];

    /// <summary>For a value from 0 to 1.</summary>
    public static Colour Shade(double share)
    {
        double place = (Ramp.Length - 1.001) * share;
        return Ramp[(int)place].Towards(Ramp[(int)place + 1], place % 1);
    }

    public Colour Towards(Colour other, double share)
    {
        var self = this;
        int Mixed(int shift) => (int)Math.Round(double.Lerp(self.Channel(shift), other.Channel(shift), share)) << shift;
        return new Colour(Mixed(16) | Mixed(8) | Mixed(0));
    }

    private int Channel(int shift) => (Rgb >> shift) & 0xFF;
}
