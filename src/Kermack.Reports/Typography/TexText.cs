using System.Text;

namespace Kermack.Reports.Typography;

/// <summary>Text that LaTeX prints as it is, whatever it holds.</summary>
internal static class TexText
{
    /// <summary>The characters that pdfLaTeX has only in maths.</summary>
    public static readonly IReadOnlyDictionary<char, string> Symbols = new[]
    {
        "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho",
        "σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon",
        "ΦPhi ΨPsi ΩOmega ≤le ≥ge ≠ne ≈approx ≡equiv ∼sim ±pm ×times ·cdot ⋅cdot ∗ast ∞infty →to ←leftarrow ↔leftrightarrow",
        "⇒Rightarrow ∂partial √surd ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ∈in ℓell",
    }
        .SelectMany(line => line.Split(' '))
        .Select(entry => (entry[0], @"\" + entry[1..]))
        .Concat("ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo".Split(' ').Select(entry => (entry[0], $@"\mathrm{{{entry[1]}}}")))
        .ToDictionary();

    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻",
        Lowered = "₀₁₂₃₄₅₆₇₈₉₊₋",
        Level = "0123456789+-";

    public static string Escape(string text) =>
        string.Concat(text.EnumerateRunes().Select(letter => letter.IsBmp ? Escape((char)letter.Value) : letter.ToString()))
            .Replace("$$", "", StringComparison.Ordinal)
            .Replace(Dollar, @"\$", StringComparison.Ordinal);

    /// <summary>Lines for a preamble, by which pdfLaTeX prints the code of any character that it has no font for.</summary>
    public static string Fallbacks(string document) =>
        string.Concat(
            document
                .EnumerateRunes()
                .Where(letter => !letter.IsAscii)
                .Distinct()
                .Order()
                .Select(letter => $"\\fallback{{{letter}}}{{{letter.Value:X4}}}\n")
        );

    /// <summary>Stands for the text's own dollar signs while neighbouring pieces of maths are joined.</summary>
    private static string Dollar => "\u0001";

    private static string Escape(char letter) =>
        letter switch
        {
            '$' => Dollar,
            '#' or '%' or '&' or '_' or '{' or '}' => @"\" + letter,
            '\\' => @"\textbackslash{}",
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            '`' => @"\textasciigrave{}",
            '\u00A0' => "~",
            '\u202F' => @"\,",
            '−' => "${-}$",
            '′' => @"${}^{\prime}$",

            // Braces stop these from being read as options, or joined into ligatures.
            '[' or ']' or '*' or '<' or '>' or '-' => $"{{{letter}}}",
            _ when char.IsControl(letter) || char.IsWhiteSpace(letter) || !Rune.IsValid(letter) => " ",
            _ when Symbols.TryGetValue(letter, out string? command) => $"${{{command}}}$",
            _ when Raised.Contains(letter) => $"${{}}^{{{Level[Raised.IndexOf(letter)]}}}$",
            _ when Lowered.Contains(letter) => $"${{}}_{{{Level[Lowered.IndexOf(letter)]}}}$",
            _ => $"{letter}",
        };
}
