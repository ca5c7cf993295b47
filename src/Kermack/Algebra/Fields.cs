namespace Kermack.Algebra;

/// <summary>Numbers that add and multiply, so that one algorithm serves formulas, algebraic numbers and enclosures.</summary>
internal interface IRing<T>
    where T : IRing<T>
{
    static abstract T Zero { get; }

    static abstract T One { get; }

    /// <summary>Whether it is certainly zero.</summary>
    bool IsZero { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator -(T operand);

    static abstract T operator *(T left, T right);
}

internal interface IField<T> : IRing<T>
    where T : IField<T>
{
    static abstract T operator /(T left, T right);

    static abstract T From(Rational value);
}

internal interface IRealField<T> : IField<T>
    where T : IRealField<T>
{
    /// <summary>The sign; null where the number is known too roughly to tell.</summary>
    int? Sign { get; }

    /// <summary>A rational within about 100 digits of an exact number, or the middle of a rough one.</summary>
    Rational Midpoint { get; }
}
