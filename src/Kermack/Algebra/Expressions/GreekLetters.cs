namespace Kermack.Algebra.Expressions;

/// <summary>Names as a paper sets them: beta1 as β1, mu_h as μ_h.</summary>
internal static class GreekLetters
{
    private static readonly Dictionary<string, char> Letters = new[]
    {
        "αalpha βbeta γgamma δdelta εepsilon εeps ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi ρrho σsigma τtau",
        "υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega",
    }
        .SelectMany(line => line.Split(' '))
        .ToDictionary(entry => entry[1..], entry => entry[0]);

    public static string? NameOf(char letter) => Letters.Where(pair => pair.Value == letter).Select(pair => pair.Key).Max();

    public static string Lettered(string name)
    {
        int length = name.TakeWhile(char.IsAsciiLetter).Count();
        return Letters.TryGetValue(name[..length], out char letter) ? letter + name[length..] : name;
    }
}
