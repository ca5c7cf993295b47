namespace Kermack.Language;

/// <summary>The most that the reader takes. Past these, later work would exhaust the stack or never end.</summary>
internal static class Limits
{
    public const int Characters = 4_000_000;

    /// <summary>Of a model file in any format. SBML takes many times the room of the model language.</summary>
    public const int Bytes = 32_000_000;

    public const int States = 50_000;

    /// <summary>The names and numbers in a model once it is written out for every label.</summary>
    public const int WrittenOut = 5_000_000;

    /// <summary>Brackets, signs and powers inside one another.</summary>
    public const int Nesting = 100;

    /// <summary>The depth of a formula once its definitions are written out.</summary>
    public const int ExpandedDepth = 400;

    /// <summary>The operations in one formula once its definitions are written out.</summary>
    public const int ExpandedSize = 1_000_000;

    /// <summary>
    /// The same where long sums make up the excess, in a model with groups that is too large for algebra. Formulas share those,
    /// so the work is far less than the count: with commuters, each rate holds a sum over places of sums over ages and places.
    /// </summary>
    public const int ExpandedSizeOfSums = 10_000_000;

    public const int Digits = 400;

    /// <summary>The size of a numeric exponent on anything but a number.</summary>
    public const int Exponent = 1000;

    public const int UnitExponent = 12;

    /// <summary>The bits of exact arithmetic in one sum or product.</summary>
    public const int Bits = 200_000;

    public const int Mistakes = 50;
}
