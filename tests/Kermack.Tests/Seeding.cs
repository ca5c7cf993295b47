using CsCheck;

namespace Kermack.Tests;

internal static class Seeding
{
    /// <summary>Checks a property on the same draws in every run. CsCheck's own seed fixes only the first.</summary>
    public static void Seeded<T>(this Gen<T> generator, int draws, Action<T> check)
    {
        var random = new PCG(1, 1927);
        for (int draw = 0; draw < draws; draw++)
        {
            check(generator.Generate(random, null, out _));
        }
    }
}
