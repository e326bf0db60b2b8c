#pragma once

namespace faltung
{
/** The straight line through some points, by least squares. */
class Line
{
public:
    void add (double x, double y)
    {
        count += 1;
        const auto dx = x - meanX;
        meanX += dx / count;
        meanY += (y - meanY) / count;
        spread += dx * (x - meanX);
        covariance += dx * (y - meanY);
    }

    bool falls() const { return count >= 3 && covariance < 0; }
    double slope() const { return covariance / spread; }
    double at (double x) const { return meanY + slope() * (x - meanX); }
    double reaches (double y) const { return meanX + (y - meanY) / slope(); }

private:
    double count = 0, meanX = 0, meanY = 0, spread = 0, covariance = 0;
};
} // namespace faltung
