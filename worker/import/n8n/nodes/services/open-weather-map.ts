import { defineConverter } from '../../steps/converter.ts';
import { callApi, renamed, wholeBody } from './api.ts';

const PLACES = {
  cityName: { cityName: 'q' },
  cityId: { cityId: 'id' },
  coordinates: { latitude: 'lat', longitude: 'lon' },
  zipCode: { zipCode: 'zip' },
};

export default defineConverter({
  kinds: ['openWeatherMap'],
  convert(node) {
    const { parameters } = node;
    const isCurrent = parameters.choice('operation', ['currentWeather', '5DayForecast']) === 'currentWeather';
    const place = PLACES[parameters.choice('locationSelection', ['cityName', 'cityId', 'coordinates', 'zipCode'])];
    const advice = 'Give its connection the base URL https://api.openweathermap.org, the name appid and a key';
    return callApi(node, 'http-query', advice, {
      config: (item) => ({
        url: isCurrent ? 'data/2.5/weather' : 'data/2.5/forecast',
        query: {
          ...renamed(parameters, item, { ...place, language: 'lang' }),
          units: item.value(parameters.raw('format', 'metric')),
        },
      }),
      gives: wholeBody,
    });
  },
});
