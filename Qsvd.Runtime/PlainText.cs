using System.Globalization;
using System.Text;

namespace Qsvd;

/// <summary>Keeps text from users' code and files from breaking out of the line or the comment that quotes it.</summary>
internal static class PlainText
{
    /// <summary>The text with each run of white space, control characters and direction marks as one space.</summary>
    public static string OneLine(string text)
    {
        var line = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            if (!Rune.IsWhiteSpace(rune) && Rune.GetUnicodeCategory(rune) is not (UnicodeCategory.Control or UnicodeCategory.Format))
            {
                line.Append(rune.ToString());
            }
            else if (line is not [.., ' '])
            {
                line.Append(' ');
            }
        }

        return line.ToString().Trim();
    }

    /// <summary>One line of at most <paramref name="length"/> characters.</summary>
    public static string Short(string text, int length) =>
        OneLine(text) is var line && line.Length <= length ? line : OneLine(line[..(length - 3)]) + "...";
}
